"""The parts of the Identify page: what it computes, and a module for each Box-Jenkins step."""
