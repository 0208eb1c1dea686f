"""The answers to one problem, held against each other and against its published cost."""

import sys

from rules.records import Run

from fleet.files import Listed

# A peer's bound is a float, and may be too high by this much.
ROUNDING = 1e-3


def checked(name: str, runs: dict[str, Run], listed: Listed | None = None) -> dict[str, Run]:
    """Prints the problem's line, and ends the benchmark if an answer is wrong."""
    cells = [f"{who} {_outcome(run)}" for who, run in runs.items()]
    cells += [f"listed {listed.cost}"] if listed else []
    print(f"{name}: {'; '.join(cells)}", flush=True)
    costs = [known.cost for known in [*runs.values(), listed] if known and known.cost is not None]
    for who, run in runs.items():
        if fault := run.failure or _contradiction(run, costs, listed):
            sys.exit(f"{who} is at fault on {name}: {fault}")
    return runs


def _contradiction(run: Run, costs: list[int], listed: Listed | None) -> str | None:
    if run.is_proved and run.cost > min(costs):
        return f"it proves {run.cost}, and a plan costs {min(costs)}"
    if run.bound is not None and any(run.bound - ROUNDING > cost for cost in costs):
        return f"its bound is {run.bound}, and a plan costs {min(costs)}"
    if listed and listed.is_optimal and run.cost is not None and run.cost < listed.cost:
        return f"its plan is cheaper than the optimum, {listed.cost}"
    return None


def _outcome(run: Run) -> str:
    if run.failure:
        return run.failure
    cost = "no plan" if run.cost is None else run.cost
    bound = "" if run.bound is None else f", bound {run.bound:.0f},"
    memory = "" if run.megabytes is None else f", {run.megabytes:,.0f} MB"
    return f"{cost}{' proved' if run.is_proved else bound} in {run.seconds:.3f} s{memory}"
