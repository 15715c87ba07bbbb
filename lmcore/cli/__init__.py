"""The `lmcore` command."""

import importlib
import os
import pkgutil
from typing import Any

import click

from lmcore.cli import commands
from lmcore.core.errors import InputError
from lmcore.core.version import VERSION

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
            from lmcore.report.text import printable  # It brings pandas, which --version can do without.

            message = error.format_message() if isinstance(error, click.UsageError) else str(error)
            click.echo(f"Error: {printable(message)}", err=True)
            ctx.exit(2)


@click.group(cls=_Commands, invoke_without_command=True)
@click.version_option(VERSION, prog_name="lmcore")
@click.option("--port", type=click.IntRange(1, 65535), help="The port. By default the first free one from 8501.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on. There is no login.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@click.option("--prefix", default="", help="The path under which a proxy serves the dashboard, such as /lmcore.")
@click.option(
    "--memory",
    type=click.FloatRange(0.5, 1e6),
    envvar="LMCORE_MEMORY",
    metavar="GB",
    help="The memory that all visitors together may use. By default three quarters of the machine's.",
)
@click.pass_context
def main(
    context: click.Context, port: int | None, host: str, no_browser: bool, prefix: str, memory: float | None
) -> None:
    """Does this time series have long memory, how much, and is it real?

    With no command, open the dashboard.
    """
    if context.invoked_subcommand:
        return
    # Before NumPy loads. Our matrices are small, and spare threads would only spin on a core that the browser needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from lmcore.ui.server import serve

    serve(host, port, no_browser, prefix, memory)
