"""The command line. Each command is the function of its name in a module of this package."""

import importlib
import sys

import typer

from feedback.errors import FeedbackError

_COMMANDS = {
    "run": "run",
    "analyze": "analyze",
    "sessions": "sessions",
    "report": "report",
    "export": "export",
    "import": "import_",
    "validate": "validate",
    "devices": "devices",
    "firmware": "firmware",
}


def _app(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)

    @app.callback(invoke_without_command=True)
    def home(context: typer.Context) -> None:
        """Real-time biofeedback for people relearning to walk. With no command, opens the home screen."""
        if context.invoked_subcommand is None:
            importlib.import_module("feedback.cli.home").home()

    # Load only the command that was asked for, so that each starts fast.
    names = [name for name in _COMMANDS if arguments[:1] == [name]] or (list(_COMMANDS) if arguments else [])
    for name in names:
        app.command(name)(getattr(importlib.import_module(f"feedback.cli.{_COMMANDS[name]}"), _COMMANDS[name]))
    return app


def main() -> None:
    """Run the `gait-feedback` command."""
    try:
        _app(sys.argv[1:])(prog_name="gait-feedback")
    except FeedbackError as error:
        print(error, file=sys.stderr)
        sys.exit(1)
