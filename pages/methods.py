from acfui import shell

shell.plain_page("methods", lambda: None)
