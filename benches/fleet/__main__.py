"""Fleets: eight kinds alone, proofs beside exact peers, public files, and routes beside PyVRP."""

import argparse
import importlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from importlib.util import find_spec

from compare.cases import road_source
from driver import parse, parser_for, report, table
from rules.contests import LEEWAY, LEEWAY_SECONDS
from rules.records import OURS, PYVRP, Run
from rules.running import OVERRUN, measure

from fleet.checks import checked
from fleet.drawn import KINDS, drawn
from fleet.figures import (
    SUMMARY,
    largest_gap,
    mean_excess,
    peak_memory,
    proved,
    speed_ratio,
    summary,
)
from fleet.files import Listed, listed_fleets
from fleet.problem import Fleet, checked_cost
from fleet.solvers import ours, pyvrp

# Each peer's module here, and its package. The one that is mostly quicker comes first.
PROVERS = {"VRPSolverEasy": ("vrpsolvereasy", "VRPSolverEasy"), "CP-SAT": ("cp_sat", "ortools")}
FILE_SECONDS = {"acvrp": 5, "cvrp": 60, "solomon": 60, "lilim": 30}
GROUPS = {
    "kinds": [*KINDS],
    "proofs": ["vans", "long", "slots"],
    "files": [*FILE_SECONDS],
    "routes": ["x", "vans", "slots"],
}
# Its vehicles are so full that an excess there would swamp those of all the other files.
NOT_IN_MEAN = "M-n200-k16"
ROUTE_STOPS = (200, 600)
QUICK_STOPS, QUICK_ROUTE_SECONDS = 9, 0.2


def parse_arguments() -> argparse.Namespace:
    parser = parser_for(__doc__)
    flag = parser.add_argument
    flag("contest", choices=GROUPS)
    flag("--groups", nargs="+", help="only these kinds or sets")
    flag("--seeds", type=int, help="of each kind: by default 5, 3 for proofs, and 1 for routes")
    flag("--limit", type=float, help="seconds: by default 30, 10 for routes, or the set's")
    flag("--shuffle", type=int, metavar="SEED", help="renumber the stops of the files at random")
    options = parse(parser)
    known = GROUPS[options.contest]
    options.groups = options.groups or known
    if not set(options.groups) <= set(known):
        parser.error(f"the groups of {options.contest} are {', '.join(known)}")
    if options.contest == "files" and options.instances is None:
        parser.error("files needs the public instances; name their folder with --instances")
    if options.contest == "routes" and not find_spec("pyvrp"):
        parser.error("routes needs the package pyvrp")
    return options


def fleets(
    options: argparse.Namespace, kind: str, seeds: int, sizes: Iterable[int] = ()
) -> Iterator[tuple[str, Fleet]]:
    roads = road_source(options).costs
    for size in [QUICK_STOPS] if options.quick else sizes or [KINDS[kind][0]]:
        for seed in range(options.seeds or (1 if options.quick else seeds)):
            yield f"{kind} {size}, seed {seed}", drawn(kind, roads, size, seed)


def alone(name: str, fleet: Fleet, limit: float, listed: Listed | None = None) -> Run:
    return checked(name, {OURS: measure(ours, fleet, limit, checked_cost)}, listed)[OURS]


def kinds(options: argparse.Namespace) -> str:
    limit = options.limit or 30
    runs = {
        kind: [alone(name, fleet, limit) for name, fleet in fleets(options, kind, 5)]
        for kind in options.groups
    }
    runs["All"] = [run for some in runs.values() for run in some]
    rows = [[kind, f"{limit:g} s", *summary(some)] for kind, some in runs.items()]
    return table(["Kind", "Limit", *SUMMARY], rows)


def race(name: str, fleet: Fleet, limit: float, peers: list[str]) -> list[Run]:
    runs = {OURS: measure(ours, fleet, limit, checked_cost)}
    for peer in peers:
        solve = importlib.import_module(f"fleet.{PROVERS[peer][0]}").solve
        run = measure(solve, fleet, limit, checked_cost)
        # A peer that overruns its limit has no proof, but has said nothing wrong.
        runs[peer] = replace(run, seconds=limit, failure=None) if run.failure == OVERRUN else run
        if run.is_proved:
            limit = min(limit, LEEWAY * run.seconds + LEEWAY_SECONDS)
    return list(checked(name, runs).values())


def proofs(options: argparse.Namespace) -> str:
    limit = options.limit or 30
    peers = [peer for peer, (_, package) in PROVERS.items() if find_spec(package)]
    races = {
        kind: [race(name, fleet, limit, peers) for name, fleet in fleets(options, kind, 3)]
        for kind in options.groups
    }
    races["All"] = [runs for some in races.values() for runs in some]
    rows = []
    for kind, some in races.items():
        by_peers = sum(any(run.is_proved for run in runs[1:]) for runs in some)
        rows.append([kind, proved([runs[0] for runs in some]), by_peers, speed_ratio(some, limit)])
    return (
        f"{table(['Kind', f'Proved in {limit:g} s', 'A peer proves', 'Ratio'], rows)}\n"
        f"Peers: {' and '.join(peers) or 'none is installed'}. "
        f"A side that has no proof, ours or theirs, counts as taking {limit:g} s.\n"
    )


def files(options: argparse.Namespace) -> str:
    rows, notes = [], ""
    for group in options.groups:
        limit, runs, pairs = options.limit or FILE_SECONDS[group], [], []
        for name, fleet, listed in listed_fleets(options.instances, group, options.shuffle):
            runs.append(run := alone(name, fleet, limit, listed))
            pair = (run.cost, listed.cost)
            if name == NOT_IN_MEAN:
                notes += (
                    f"\nThe mean excess of {group} leaves out {name} ({mean_excess([pair])}).\n"
                )
            else:
                pairs.append(pair)
        rows.append([group, f"{limit:g} s", *summary(runs), mean_excess(pairs)])
    return table(["Set", "Limit", *SUMMARY, "Mean excess"], rows) + notes


def large_fleets(options: argparse.Namespace) -> Iterator[tuple[str, Fleet, Listed | None]]:
    for group in options.groups:
        if group in KINDS:
            yield from ((*named, None) for named in fleets(options, group, 1, ROUTE_STOPS))
        elif options.instances:
            yield from listed_fleets(options.instances, group, options.shuffle)


def routes(options: argparse.Namespace) -> str:
    limit = options.limit or (QUICK_ROUTE_SECONDS if options.quick else 10)
    rows, pairs = [], []
    for name, fleet, listed in large_fleets(options):
        solvers = {OURS: ours, PYVRP: pyvrp}
        runs = {who: measure(solve, fleet, limit, checked_cost) for who, solve in solvers.items()}
        own, peer = checked(name, runs, listed).values()
        pairs.append(pair := (own.cost, peer.cost))
        costs = ["no plan" if cost is None else f"{cost:,}" for cost in pair]
        rows.append([name, *costs, mean_excess([pair]), largest_gap([own]), peak_memory([own])])
    rows.append(["Mean", "", "", mean_excess(pairs), "", ""])
    header = ["Problem", f"Our cost in {limit:g} s", "PyVRP's", "Difference", "Our gap"]
    return table([*header, "Peak memory"], rows)


arguments = parse_arguments()
contest = {"kinds": kinds, "proofs": proofs, "files": files, "routes": routes}[arguments.contest]
report(arguments, contest(arguments), script=f"benches/fleet {arguments.contest}")
