"""The `lmcore` command."""

import importlib
import pkgutil
from pathlib import Path
from typing import Any

import click

from lmcore.cli import commands
from lmcore.core.errors import InputError
from lmcore.core.version import VERSION
from lmcore.report.text import printable

_COMMANDS = {module.name.replace("_", "-"): module.name for module in pkgutil.iter_modules(commands.__path__)}


class _Commands(click.Group):
    """Finds each command in the module of its name, and turns bad input into one message and status 2."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return importlib.import_module(f"{commands.__name__}.{_COMMANDS[cmd_name]}").command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (InputError, click.UsageError) as error:
            message = error.format_message() if isinstance(error, click.UsageError) else str(error)
            click.echo(f"Error: {printable(message)}", err=True)
            ctx.exit(2)


@click.group(cls=_Commands, invoke_without_command=True)
@click.version_option(VERSION, prog_name="lmcore")
@click.option("--port", type=click.IntRange(1, 65535), help="The port. By default the first free one from 8501.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on. There is no login.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.pass_context
def main(context: click.Context, port: int | None, host: str, no_browser: bool) -> None:
    """Does this time series have long memory, how much, and is it real?

    With no command, open the dashboard.
    """
    if context.invoked_subcommand:
        return
    from streamlit.web import cli

    package = Path(__file__).parent.parent
    # A wheel carries the pages inside the package, and a checkout keeps them beside it. Streamlit reads the
    # .streamlit folder next to app.py, whatever the working folder.
    app = next(path for path in (package / "dashboard" / "app.py", package.parent / "app.py") if path.exists())
    # Naming the browser's address keeps Streamlit from looking up this machine's public one.
    shown = "localhost" if host in ("0.0.0.0", "::") else host
    flags = [f"--server.address={host}", f"--browser.serverAddress={shown}", f"--server.headless={no_browser}"]
    cli.main(["run", str(app), *flags, *([f"--server.port={port}"] if port else [])], prog_name="lmcore")
