"""Starting Streamlit on the installed app, from any folder."""

from streamlit.web import cli

from cfd_core.io.folders import APP_FOLDER


def serve(port: int | None, *, browser: bool) -> None:
    """Run until interrupted. Streamlit reads .streamlit/config.toml beside the script."""
    arguments = ["run", str(APP_FOLDER / "app.py")]
    if port is not None:
        arguments.append(f"--server.port={port}")
    if not browser:
        arguments.append("--server.headless=true")
    cli.main(arguments, prog_name="streamlit")
