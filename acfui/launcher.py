"""The `acf-dashboard` command."""

import sys

from streamlit.web import cli

from acfui import SITE


def main() -> None:
    """Run the dashboard from any folder. Every argument goes on to `streamlit run`."""
    cli.main(["run", str(SITE / "app.py"), *sys.argv[1:]], prog_name="streamlit")
