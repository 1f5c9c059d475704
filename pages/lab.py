from acfui import shell

shell.plain_page("lab", lambda: None)
