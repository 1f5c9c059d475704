"""Results to take away: summaries, tables, the HTML report, Python code and links with data."""
