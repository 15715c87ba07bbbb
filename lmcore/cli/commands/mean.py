"""`lmcore mean`."""

from lmcore.cli.so_what import question_command

command = question_command("mean", "How well is the average known, allowing for memory?")
