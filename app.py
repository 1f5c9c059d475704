"""Start the dashboard: `streamlit run app.py`."""

from acfui import shell

shell.start()
