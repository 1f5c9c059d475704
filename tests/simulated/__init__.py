"""Series of known kinds, and how often a rule errs on them. Tests take a few draws, benchmarks many."""
