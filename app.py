"""What Streamlit runs. Start it with `python -m acfui`, which keeps it to this machine."""

from acfui import shell

shell.start()
