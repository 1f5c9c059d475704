"""Where a page's series come from, and the results that are kept for them."""
