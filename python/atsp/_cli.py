"""The command line."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from atsp import _native
from atsp._errors import InfeasibleError, Interrupted, NoTourFoundError
from atsp._solution import Solution
from atsp._solve import solve_atsp
from atsp._text import decode, printable

EXIT_NO_TOUR = 1
EXIT_BAD_INPUT = 2
EXIT_INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        sys.exit(_fail(f"{message} (see {self.prog} --help)", EXIT_BAD_INPUT))


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="atsp", description="Find the best tour, and prove it.")
    parser.add_argument("--version", action="version", version=f"atsp {_native.VERSION}")
    commands = parser.add_subparsers(dest="command", required=True)
    solve = commands.add_parser("solve", help="solve a TSPLIB file", allow_abbrev=False)
    solve.add_argument("file")
    solve.add_argument("--start", type=int, help="the first node, counted from 0")
    solve.add_argument("--end", type=int, help="the last node; implies --path")
    solve.add_argument("--path", action="store_true", help="do not return to the start")
    solve.add_argument("--maximize", action="store_true", help="find the dearest tour")
    solve.add_argument("--time-limit", type=float, metavar="SECONDS")
    solve.add_argument("--gap", type=float, default=0.0, help="stop within this fraction")
    solve.add_argument("--method", default="auto")
    solve.add_argument("--seed", type=int, default=0)
    return parser


def _fail(message: str, code: int) -> int:
    print(f"atsp: {printable(message)}", file=sys.stderr)
    return code


def _report(solution: Solution) -> None:
    print("tour:", *solution.tour)
    print("cost:", solution.cost)
    print("bound:", solution.bound)
    print("status:", solution.status)


def main(arguments: Sequence[str] | None = None) -> int:
    options = vars(_parser().parse_args(arguments))
    del options["command"]
    file = options.pop("file")
    try:
        costs, _, notes = _native.parse_tsplib(decode(Path(file).read_bytes()))
        for note in notes:
            print(f"note: {note}", file=sys.stderr)
        _report(solve_atsp(costs, **options))
    except KeyboardInterrupt as interrupt:
        if isinstance(interrupt, Interrupted) and interrupt.solution is not None:
            _report(interrupt.solution)
        return EXIT_INTERRUPTED
    except (InfeasibleError, NoTourFoundError, MemoryError) as error:
        return _fail(str(error) or "out of memory", EXIT_NO_TOUR)
    except OSError as error:
        return _fail(f"{file}: {error.strerror}", EXIT_BAD_INPUT)
    except ValueError as error:
        return _fail(f"{file}: {error}", EXIT_BAD_INPUT)
    return 0
