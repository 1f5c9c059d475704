"""The Lab page: one module for each view, and the URL parameters that they share."""
