"""The dashboard: its shell, its links, and the parts that pages are made of."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# Where app.py, pages/ and .streamlit/ are: inside this package in a wheel, and beside it in a checkout.
SITE = _PACKAGE / "site" if (_PACKAGE / "site").is_dir() else _PACKAGE.parent
