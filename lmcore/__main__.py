from lmcore.cli import main

main(prog_name="lmcore")
