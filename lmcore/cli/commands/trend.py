"""`lmcore trend`."""

from lmcore.cli.so_what import question_command

command = question_command("trend", "Is the trend real, allowing for memory?")
