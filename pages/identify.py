from acfui import shell

shell.plain_page("identify", lambda: None)
