"""The `acf-dashboard` command."""

import os
import sys
from pathlib import Path

from streamlit.web import cli

from acfui import SITE
from acfui.data import folder

USAGE = """Usage: acf-dashboard [FILE | FOLDER] [OPTIONS]

  Start the dashboard. It opens on FILE, or offers every data file in FOLDER.
  It listens on 127.0.0.1 unless --server.address says otherwise.
  The options are those of `streamlit run`, which follow.
"""


def main() -> None:
    """Run the dashboard from any folder."""
    paths, options = split(sys.argv[1:])
    if "--help" in options:
        print(USAGE)
    elif paths:
        _offer(paths)
    # Not in config.toml, which Community Cloud reads too. A flag outranks this.
    os.environ["STREAMLIT_SERVER_ADDRESS"] = os.environ.get("STREAMLIT_SERVER_ADDRESS") or "127.0.0.1"
    cli.main(["run", str(SITE / "app.py"), *options], prog_name="streamlit")


def split(arguments: list[str]) -> tuple[list[str], list[str]]:
    """The paths, and the rest. Each of Streamlit's options has a value, after "=" or a space."""
    paths: list[str] = []
    options: list[str] = []
    for place, argument in enumerate(arguments):
        if argument == "--":
            return paths, options + arguments[place:]
        before = arguments[place - 1] if place else ""
        is_value = before.startswith("--") and "=" not in before
        (options if argument.startswith("-") or is_value else paths).append(argument)
    return paths, options


def _offer(paths: list[str]) -> None:
    if len(paths) > 1:
        sys.exit(f"Give one file or one folder, not {len(paths)}. Put a name that has spaces in quotes.")
    path = Path(paths[0]).expanduser().absolute()
    if not path.exists():
        sys.exit(f"There is no file or folder at {path}. Check its name.")
    os.environ |= {folder.PLACE: str(path), folder.OPEN_FIRST: "1"}
    if not folder.listing():
        sys.exit(f"{path} holds no data file ({', '.join(folder.EXTENSIONS)}). Name the file itself.")
