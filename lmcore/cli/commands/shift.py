"""`lmcore shift`."""

from lmcore.cli.so_what import question_command

command = question_command("shift", "Did the level shift, allowing for memory?")
