"""The flags, and `--help`."""

from __future__ import annotations

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NoReturn, get_args

from atsp._cli.terminal import EXIT_BAD_INPUT, CommandError
from atsp._cli.vehicle import number_in
from atsp._model.choices import Objective
from atsp._model.time.text import SECONDS_IN
from atsp._native import VERSION
from atsp._tables.reading import LAYOUTS

# The flags that go unchanged to the keyword of the same name.
PROBLEM_OPTIONS = ("path", "maximize", "revisit", "best_effort")
SEARCH_OPTIONS = (
    "time_limit",
    "gap",
    "method",
    "threads",
    "seed",
    "progress",
    "log",
    "certificate",
)
READ_OPTIONS = (
    "encoding",
    "separator",
    "decimal",
    "header",
    "layout",
    "sheet",
    "metric",
    "transpose",
    "no_arc",
    "speed",
)

_DESCRIPTION = "Find the best tour, or the best plan for a fleet, and prove it."
_EXAMPLES = """\
examples:
  atsp towns.csv
  atsp towns.xlsx --start Depot --output round.csv --plot round.png
  atsp changeovers.csv --path --time-limit 10
  atsp places.csv --plot round.png
  atsp places.csv --before Mill Quay --output route.geojson
  atsp minutes.csv --rules stops.csv --unit minutes --plot day.png
  atsp minutes.csv --rules orders.csv --capacity 60 --objective duration --best-effort
  atsp orders.csv --vehicles 4 --capacity 60 --output plan.csv --plot plan.png
  atsp minutes.csv --rules orders.csv --vehicles vans.csv
  atsp A-n32-k5.vrp --output A-n32-k5.sol
  atsp evaluate minutes.csv our-round.txt --rules orders.csv
  atsp roads.csv --no-arc 0
  atsp streets.csv --stops Depot Mill Quay --revisit
  atsp reply.json --metric distance --json
  atsp stack.npy --output tours.npz
  cat matrix.txt | atsp -
  atsp towns.csv --certificate round.proof && atsp verify towns.csv round.proof

exit codes: 0 a tour or a plan; 1 none; 2 bad input; 130 Ctrl-C, after printing the best so far"""
_VERIFY_TEXTS: dict[str, Any] = {
    "help": "check a certificate",
    "description": "Check a certificate against the costs, without trusting the solver.",
    "epilog": "exit codes: 0 it holds; 1 it does not; 2 bad input",
}
_EVALUATE_TEXTS: dict[str, Any] = {
    "help": "price a tour or a plan of your own",
    "description": "Price a tour or a plan of your own, and list the rules that it breaks.",
    "epilog": "exit codes: 0 it is priced, even if it breaks a rule; 2 bad input",
}
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise CommandError(f"{message} (see {self.prog} --help)")


def parse_arguments(arguments: Sequence[str] | None) -> argparse.Namespace:
    verbatim = argparse.RawDescriptionHelpFormatter
    parser = _Parser(prog="atsp")
    parser.add_argument("--version", action="version", version=f"atsp {VERSION}")
    commands = parser.add_subparsers(dest="command", required=True)
    solve = commands.add_parser(
        "solve",
        help="solve the costs in a file",
        usage="atsp [solve] FILE [options]\n       atsp evaluate FILE PLAN [options]\n"
        "       atsp verify FILE CERTIFICATE [options]\n"
        "       atsp --version",
        description=_DESCRIPTION,
        epilog=_EXAMPLES,
        formatter_class=verbatim,
        allow_abbrev=False,
    )
    file = solve.add_argument(
        "file",
        metavar="FILE",
        help="costs, or places with coordinates, as CSV, text, xlsx, xls, xlsb, ods, Parquet, "
        "JSON, VROOM, TSPLIB, VRPLIB, Solomon, SOP, GTSPLIB, OPLib, .npy or pasted code, "
        "gzipped or not; "
        "- for standard input",
    )
    # It is looked for below, as --stops takes every word after it.
    file.required = False
    _add_tour_flags(solve)
    _add_rule_flags(solve)
    _add_fleet_flags(solve)
    _add_vehicle_flags(solve)
    _add_search_flags(solve)
    _add_result_flags(solve)
    _add_file_flags(solve)
    _add_verify_arguments(commands.add_parser("verify", allow_abbrev=False, **_VERIFY_TEXTS))
    _add_evaluate_arguments(commands.add_parser("evaluate", allow_abbrev=False, **_EVALUATE_TEXTS))
    words = _with_marks_joined(sys.argv[1:] if arguments is None else arguments)
    if not words:
        solve.print_help()
        parser.exit(EXIT_BAD_INPUT)
    if not (_names_command(words) or _asks_for_version(words[0])):
        words.insert(0, "solve")
    options = parser.parse_args(words)
    if options.file is None:
        if len(options.stops or ()) < 2:
            solve.error("the following arguments are required: FILE")
        options.file = options.stops.pop()
    return options


def _names_command(words: Sequence[str]) -> bool:
    """A file of costs may be named verify or evaluate."""
    has_files = len(words) > 1 and not words[1].startswith("--")
    is_other = words[0] in ("verify", "evaluate") and (has_files or not os.path.isfile(words[0]))
    return is_other or words[0] == "solve"


def _asks_for_version(word: str) -> bool:
    return word.startswith("--v") and "--version".startswith(word)


def _with_marks_joined(arguments: Sequence[str]) -> list[str]:
    """argparse would take a mark such as -1e9 or -inf for a flag."""
    joined: list[str] = []
    for argument in arguments:
        if joined[-1:] == ["--no-arc"] and not argument.startswith("--"):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def _add_tour_flags(parser: argparse.ArgumentParser) -> None:
    flag = parser.add_argument_group("the tour").add_argument
    flag("--start", metavar="STOP", help="a name, or an index from 0 if the file has no names")
    flag("--end", metavar="STOP", help="the last stop; implies --path")
    flag("--path", action="store_true", help="do not return to the start")
    flag("--maximize", action="store_true", help="find the dearest tour")
    flag(
        "--stops",
        nargs="+",
        action="extend",
        metavar="STOP",
        help="visit only these: A B C, or A,B,C, or a file with one a line",
    )
    flag("--objective", choices=get_args(Objective), help="what to minimize; by default the cost")
    flag("--best-effort", action="store_true", help="leave out as few stops as need be")
    flag("--revisit", action="store_true", help="go by the cheapest ways, through any nodes")


def _add_rule_flags(parser: argparse.ArgumentParser) -> None:
    flag = parser.add_argument_group("the rules, which are added to the file's own").add_argument
    flag(
        "--rules",
        action="append",
        metavar="FILE",
        help="a sheet with a row a stop: stop, window, service, after, penalty, delivery and more",
    )
    flag("--unit", choices=list(SECONDS_IN), help="what the travel times are in")
    flag("--finish-in-window", action="store_true", help="service must also end within its window")
    flag("--late-cost", type=_amount, metavar="RATE", help="windows may be missed, at this price")
    flag(
        "--before",
        nargs=2,
        action="append",
        metavar=("A", "B"),
        help="visit A earlier than B; may be repeated",
    )
    flag(
        "--adjacent",
        nargs=2,
        action="append",
        metavar=("A", "B"),
        help="visit A just before or just after B; may be repeated",
    )


def _add_fleet_flags(parser: argparse.ArgumentParser) -> None:
    flag = parser.add_argument_group("the fleet").add_mutually_exclusive_group().add_argument
    flag("--vehicles", metavar="N|FILE", help="how many there are, or a table with a row for each")
    flag("--one-tour", action="store_true", help="solve for one tour, even if the file has a fleet")


def _add_vehicle_flags(parser: argparse.ArgumentParser) -> None:
    """Each goes to the keyword of `Vehicle` that has its name."""
    flag = parser.add_argument_group("each vehicle, beside what the file says of it").add_argument
    flag("--capacity", action="append", metavar="AMOUNT", help="what it holds: 60, or kg=900,m3=4")
    flag("--shift", nargs=2, metavar=("FROM", "TO"), help="it leaves no sooner, and ends no later")
    flag("--max-duration", metavar="TIME", help="the most from leaving to the end, as 480 or 8h")
    flag(
        "--break",
        dest="breaks",
        nargs=3,
        action="append",
        metavar=("FROM", "TO", "TIME"),
        help="a break that begins between two times; may be repeated",
    )
    flag("--min-stops", type=int, metavar="N", help="the fewest stops, besides the start and end")
    flag("--max-stops", type=int, metavar="N", help="the most stops")
    flag("--max-cost", type=_amount, metavar="COST", help="the most that its arcs may cost in all")
    flag("--skills", action="append", metavar="A,B", help="what the stops may need")
    flag("--fixed-cost", type=_amount, metavar="COST", help="paid if it serves a stop")
    flag("--time-cost", type=_amount, metavar="RATE", help="paid for each unit of its time")


def _amount(text: str) -> Fraction:
    if (number := number_in(text)) is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number")
    return number


def _add_evaluate_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the costs, as for a solve")
    parser.add_argument("plan", metavar="PLAN", help="a saved tour or plan, or one stop a line")
    parser.add_argument("--json", action="store_true", help="print JSON, for programs")
    for add_flags in (_add_tour_flags, _add_rule_flags, _add_fleet_flags, _add_vehicle_flags):
        add_flags(parser)
    _add_file_flags(parser)


def _add_search_flags(parser: argparse.ArgumentParser) -> None:
    flag = parser.add_argument_group("the search").add_argument
    flag("--time-limit", type=float, metavar="SECONDS", help="then give the best tour so far")
    flag("--gap", type=float, default=0.0, help="stop once proved within this fraction, as 0.01")
    flag(
        "--initial-tour",
        "--initial-plan",
        metavar="FILE",
        help="start from a saved tour or plan, or one stop a line",
    )
    flag(
        "--method",
        default="auto",
        help="auto, cuts or heuristic; for one tour also assignment or paper; for a fleet, pricing",
    )
    flag("--threads", type=int, metavar="N", help="by default, one for each core")
    flag("--scheduler", metavar="ADDRESS", help="spread the search over this Dask cluster")
    flag("--seed", type=int, default=0, help="the same seed and threads give the same tour")
    _add_progress_flag(flag)
    flag("--log", action="store_true", help="show what the solver does, on standard error")


def _add_progress_flag(flag: Callable[..., object]) -> None:
    flag(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="show a bar; by default after 2 s, on a terminal",
    )


def _add_verify_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the costs that were solved")
    parser.add_argument("certificate", metavar="CERTIFICATE", help="what --certificate wrote")
    _add_progress_flag(parser.add_argument)
    _add_file_flags(parser)


def _add_result_flags(parser: argparse.ArgumentParser) -> None:
    flag = parser.add_argument_group("the result").add_argument
    flag("--json", action="store_true", help="print JSON, for programs")
    flag("--vroom", action="store_true", help="print JSON as VROOM does, and write a .json so too")
    flag(
        "--output",
        metavar="FILE",
        help="also write it to a .csv, .json, .geojson, .tour or .sol file; a batch goes to a .npz",
    )
    flag("--plot", metavar="FILE", help="draw it to a .png, .svg or .pdf file")
    flag("--certificate", metavar="FILE", help="write a proof there, for atsp verify")


def _add_file_flags(parser: argparse.ArgumentParser) -> None:
    flag = parser.add_argument_group("the file, where it leaves something open").add_argument
    flag(
        "--metric",
        metavar="NAME",
        help="which costs: duration, distance, a column, a block, a key or an array",
    )
    flag("--speed", type=float, metavar="KM/H", help="between places; the costs are then minutes")
    flag("--sheet", metavar="NAME", help="which sheet of a workbook")
    flag("--transpose", action="store_true", help="the columns are the origins")
    flag(
        "--no-arc",
        action="append",
        metavar="VALUE",
        help="what stands for no arc, such as 0, 9999 or ?; may be repeated; inf keeps -1 a cost",
    )
    flag("--layout", choices=LAYOUTS, help="what the rows of a table are")
    flag("--header", action=argparse.BooleanOptionalAction, help="whether the first row is names")
    flag("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark: . or ,")
    flag(
        "--separator",
        type=lambda text: _SEPARATOR_NAMES.get(text, text),
        metavar="MARK",
        help="between cells: a character, tab or space",
    )
    flag("--encoding", metavar="NAME", help="of a text file, such as cp1251 or shift_jis")
