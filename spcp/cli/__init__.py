"""The `spcp` command. Each subcommand is a module with `add_arguments(parser)` and `run(args)`."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib import import_module

from spcp.model import InputError, Stopped

_COMMANDS = ("app", "inspect", "solve", "sweep", "uncertain", "model")
_BAD_INPUT, _INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    # A console or pipe on Windows may not hold a site's name, which must not end the command.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    args = _parser().parse_args(argv)
    try:
        args.run(args)
    except InputError as error:
        print(f"spcp: {error}", file=sys.stderr)
        return _BAD_INPUT
    except OSError as error:
        print(f"spcp: {error.filename or 'error'}: {error.strerror or error}.", file=sys.stderr)
        return _BAD_INPUT
    except MemoryError:
        print("spcp: the computer ran out of memory. Try fewer sites, or the 'auto' method.", file=sys.stderr)
        return 1
    except (KeyboardInterrupt, Stopped):
        return _INTERRUPTED
    return 0


def _parser() -> argparse.ArgumentParser:
    # Abbreviated flags would break in scripts as soon as a similar flag was added.
    parser = argparse.ArgumentParser(
        "spcp", description="Decide where to open relief centers.", allow_abbrev=False
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in _COMMANDS:
        module = import_module(f"spcp.cli.{name}")
        summary = str(module.__doc__).splitlines()[0]
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser
