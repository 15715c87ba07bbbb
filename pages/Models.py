from lmcore.ui import shell

shell.plain_page("Models")
