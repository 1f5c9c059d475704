"""What the pages share: the shell, the sidebar, link state, caching and safe text."""
