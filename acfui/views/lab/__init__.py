"""The Lab page: one module for each view."""
