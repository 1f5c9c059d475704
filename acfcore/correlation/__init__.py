"""Sample correlations, their standard errors and their tests. Knows nothing of files or pages."""
