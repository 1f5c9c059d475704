"""Layouts: from a grid to records, in whichever way its series are laid out."""

from acfcore.io.layouts.detection import read_layout
from acfcore.io.layouts.headers import distinct_names
from acfcore.io.layouts.records import Groups, Records
from acfcore.io.layouts.stacks import is_id

__all__ = ["Groups", "Records", "distinct_names", "is_id", "read_layout"]
