"""The command line. May use every other folder, and none uses it."""

from __future__ import annotations

from collections.abc import Sequence

from atsp._cli.arguments import parse_arguments
from atsp._cli.command import solve
from atsp._cli.terminal import EXIT_INTERRUPTED, CommandError, legible_streams, say
from atsp._cli.verdict import check
from atsp._support.ctrl_c import ctrl_c_heeded


def main(arguments: Sequence[str] | None = None) -> int:
    with legible_streams():
        try:
            with ctrl_c_heeded():
                options = parse_arguments(arguments)
                return check(options) if options.command == "verify" else solve(options)
        except CommandError as error:
            say(f"atsp: {error}")
            return error.code
        except KeyboardInterrupt:
            say("atsp: interrupted")
            return EXIT_INTERRUPTED
