"""`bjdebug replay`: the debugger on a saved trace."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from bjdebug.tui.cli.debug import add_screen_options, open_debugger


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("program", metavar="TRACE", help="a saved trace (*.bjt)")
    parser.set_defaults(query=None)
    add_screen_options(parser)


def execute(arguments: Namespace) -> int:
    return open_debugger(arguments, is_replay=True)
