"""Calls for mypy to judge. It complains if one that is marked as wrong passes, or another fails."""

import threading
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import numpy as np
from typing_extensions import assert_type

import atsp
from atsp import Instance, Plan, Rules, Solution, Solver, Vehicle

costs = np.ones((3, 3))
rules, event = Rules(before=[("a", "b")], unit="minutes"), threading.Event()


def right() -> None:
    best = atsp.solve_atsp(costs, method="heuristic", objective="duration", cancel=event)
    assert_type(best.to_dict(), dict[str, Any])
    assert_type(best.tour, list[int])
    atsp.solve_atsp(costs, progress=lambda now: now.nodes, time_limit=timedelta(seconds=1))
    assert_type(atsp.solve_many([costs], time_limit=3, rules=rules), list[Solution | Exception])
    stream: Iterator[Solution | Exception] = atsp.solve_each(iter([costs]), method="cuts")
    next(stream)
    solver = Solver(costs, start="a", vehicle=Vehicle(capacity=5), objective="bottleneck")
    solver.update(costs, rules=None, path=True)
    assert_type(solver.solve(time_limit=1, cancel=event), Solution)
    assert_type(solver.best(3), list[Solution])
    assert_type(atsp.read(Instance(costs).to_dict(path=True)), Instance)
    assert_type(atsp.InfeasibleError().rules, list[str])


def fleets(for_a_tour: Solver) -> None:
    plan = atsp.solve_fleet(costs, vehicles=[Vehicle(count=None)], method="pricing")
    assert_type(plan.routes[0].tour, list[int])
    assert_type(Solver(costs, vehicles=3).solve(initial_plan=plan), Plan)
    assert_type(for_a_tour.solve(), Solution)
    atsp.evaluate(costs, [(0, ["a", "b"])], vehicles=2)
    atsp.solve_fleet(costs, vehicles=2, method="paper")  # type: ignore[arg-type]
    atsp.solve_fleet(costs, vehicles=2, initial_tour=[0])  # type: ignore[call-arg]


async def awaited() -> None:
    assert_type(await atsp.solve_async(costs, vehicles=2, method="pricing"), Plan)
    assert_type(await atsp.solve_async(costs, gap=0.01, threads=2), Solution)
    await atsp.solve_async(costs, timelimit=3)  # type: ignore[call-overload]
    await atsp.solve_async(costs, method="heuristc")  # type: ignore[call-overload]


def wrong() -> None:
    atsp.solve_atsp(costs, method="heuristc")  # type: ignore[arg-type]
    atsp.solve_atsp(costs, objective="time")  # type: ignore[arg-type]
    atsp.solve_atsp(costs, time_limit="1 s")  # type: ignore[arg-type]
    atsp.solve_atsp(costs, rules={"before": []})  # type: ignore[arg-type]
    atsp.solve_atsp(costs, cancel=True)  # type: ignore[arg-type]
    atsp.solve_atsp(costs, progress=lambda now: now.costs)  # type: ignore[attr-defined]
    atsp.solve_many([costs], timelimit=3)  # type: ignore[call-arg]
    atsp.solve_many([costs], log=True)  # type: ignore[call-arg]
    print(atsp.solve_many([costs])[0].cost)  # type: ignore[union-attr]
    atsp.solve_each([costs], method="fast")  # type: ignore[arg-type]
    atsp.evaluate(costs, [0], objective="time")  # type: ignore[arg-type]
    atsp.networkx_method(None, timelimit=3)  # type: ignore[call-arg]
    atsp.read("a.csv", layout="square")  # type: ignore[arg-type]
    Rules(unit="mins")  # type: ignore[arg-type]
    Instance(costs, objective="time")  # type: ignore[arg-type]
    Solver(costs, time_limit=1)  # type: ignore[call-overload]
    Solver(costs).solve(rules=rules)  # type: ignore[call-arg]
    Solver(costs).update(costs, rule=rules)  # type: ignore[call-arg]
