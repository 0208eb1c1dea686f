"""`atsp solve`: check the paths, read, solve, and hand over the result."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from atsp._cli.arguments import SEARCH_OPTIONS
from atsp._cli.batch.command import is_batch, solve_batch
from atsp._cli.cluster import FailureWithTour, cluster
from atsp._cli.fleet import as_one_tour
from atsp._cli.initial import starting_point
from atsp._cli.notes import blaming, say_notes, warnings_as_notes
from atsp._cli.outputs import OutputFile, checked_file, deliver
from atsp._cli.printers import printer_for
from atsp._cli.problem import name_of_inputs, posed, read_problem, sheets_of
from atsp._cli.terminal import EXIT_BAD_INPUT, CommandError
from atsp._model.errors import InfeasibleError, NoTourFoundError, UnappliedRuleError
from atsp._model.instance import Instance
from atsp._model.messages import message_of
from atsp._solving.fleet import solve_fleet
from atsp._solving.solve import solve_atsp
from atsp._support.ctrl_c import ctrl_c_heeded
from atsp._support.extras import require
from atsp._writers import formats
from atsp._writers.result import Result


class _UnfitForFleetError(Exception):
    """The flags or the sheets ask what the file's fleet cannot take, but its one tour may."""


def solve(options: argparse.Namespace) -> int:
    if is_batch(options):
        return solve_batch(options)
    files = _output_files(options)
    instance, tour = read_problem(options, has_routes=options.vroom or _suffix(options) == ".sol")
    try:
        return _answer(options, instance, files, may_give_way=tour is not None)
    except _UnfitForFleetError as error:
        assert tour is not None
        tour = as_one_tour(tour, message_of(error))
    say_notes(tour.notes)
    return _answer(options, tour, files, may_give_way=False)


def _suffix(options: argparse.Namespace) -> str:
    return Path(options.output or "").suffix.lower()


def _answer(
    options: argparse.Namespace, instance: Instance, files: list[OutputFile], may_give_way: bool
) -> int:
    printer = printer_for(options, instance)
    instance, keywords = posed(options, instance)
    if check := formats.CHECKS.get(_suffix(options)):
        with blaming(f"--output {options.output}"):
            check(instance)
    if options.initial_tour is not None:
        with blaming(options.initial_tour):
            keywords |= starting_point(options.initial_tour, instance, keywords)
    keywords |= {name: getattr(options, name) for name in SEARCH_OPTIONS}
    result = None
    try:
        with (
            ctrl_c_heeded(),
            cluster(options.scheduler) as executor,
            blaming(name_of_inputs(options)),
            warnings_as_notes(instance.notes),
        ):
            result = _solve(instance, executor, keywords, may_give_way)
    except KeyboardInterrupt as interrupt:
        # It may also come once the solve is over, as the cluster is left.
        if (best := getattr(interrupt, "solution", result)) is not None:
            deliver(instance, best, printer, files)
        raise
    except FailureWithTour as failure:
        if failure.solution is not None:
            deliver(instance, failure.solution, printer, files)
        raise
    return deliver(instance, result, printer, files)


def _solve(
    instance: Instance, executor: Any, keywords: dict[str, Any], may_give_way: bool
) -> Result:
    try:
        if instance.vehicles is not None:
            return solve_fleet(instance, executor=executor, **keywords)
        return solve_atsp(instance, executor=executor, **keywords)
    except NoTourFoundError as error:
        if (limit := keywords["time_limit"]) is None or isinstance(error, UnappliedRuleError):
            raise
        raise NoTourFoundError(
            f"no {'tour' if instance.vehicles is None else 'plan'} was found within --time-limit "
            f"{limit:g}; one may still exist, so allow more time"
        ) from None
    except ValueError as error:
        if not may_give_way:
            raise
        if isinstance(error, InfeasibleError):
            raise InfeasibleError(f"{error}; --one-tour solves it without its fleet") from None
        raise _UnfitForFleetError(message_of(error)) from None
    except OSError as error:
        if error.filename is None or error.filename != keywords["certificate"]:
            raise
        message = f"--certificate {error.filename}: {error.strerror}"
        raise FailureWithTour(message, EXIT_BAD_INPUT, error) from None


def _output_files(options: argparse.Namespace) -> list[OutputFile]:
    files = []
    # Stops, rules and vehicles are the user's work. An initial tour is there to be improved on.
    sources = [options.file, *(options.stops or ()), *sheets_of(options)]
    if options.output is not None:
        vroom = {".json": formats.in_bytes(formats.as_vroom)} if options.vroom else {}
        files.append(OutputFile("--output", options.output, formats.PLAN_WRITERS | vroom, sources))
    if options.plot is not None:
        files.append(OutputFile("--plot", options.plot, formats.PAINTERS, sources))
        with blaming("--plot"):
            require("matplotlib.figure", "plot")
    if (proof := options.certificate) is not None:
        path = checked_file("--certificate", proof, [*sources, options.initial_tour or ""]).path
        if any(name and Path(name).resolve() == path for name in (options.output, options.plot)):
            raise CommandError(f"--certificate {proof}: another result goes there too")
    return files
