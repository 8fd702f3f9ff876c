"""CFD Explorer's entry point: `streamlit run app.py`."""

from cfd_core.ui.navigation import navigate

navigate()
