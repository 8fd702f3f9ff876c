"""Opening the dashboard."""


def open_dashboard(port: int | None, *, browser: bool) -> None:
    # Imported late, so that the other commands start without Streamlit.
    from cfd_core.ui.server import serve

    serve(port, browser=browser)
