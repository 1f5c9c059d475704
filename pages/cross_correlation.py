from acfui import shell

shell.plain_page("cross_correlation", lambda: None)
