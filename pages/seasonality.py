from acfui import shell

shell.plain_page("seasonality", lambda: None)
