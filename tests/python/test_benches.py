"""Every benchmark runs from a clone alone, and notices a wrong answer. Nothing here is timed."""

import os
import runpy
import subprocess
import sys
from dataclasses import replace
from importlib.util import find_spec
from types import SimpleNamespace

import numpy as np
import pytest
from support.cases import ROOT, A

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the benchmarks need Linux")

BENCHES = ROOT / "benches"
SCRIPTS = [path for path in sorted(BENCHES.glob("*.py")) if "__main__" in path.read_text()]
# Long enough for the slowest machine. A tiny case takes milliseconds.
LIMITS = ["--limit", "300"]
RULE_LIMITS = [*LIMITS, "--peer-limit", "300", "--tour-limit", "300", "--stop-early"]

TSPLIB = "DIMENSION: {}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
MATRIX = TSPLIB.format(5) + "EDGE_WEIGHT_SECTION\n" + " ".join(map(str, A.flat))
# Each file, and its optimum by enumeration.
RULE_FILES = {
    "order/four.sop": ("0 1 5 9\n-1 0 -1 1\n-1 2 0 1\n-1 -1 -1 0\n", 8),
    "groups/five.gtsp": (
        f"TYPE: AGTSP\nGTSP_SETS: 3\n{MATRIX}\nGTSP_SET_SECTION\n1 1 2 -1\n2 3 -1\n3 4 5 -1\n",
        24,
    ),
    "windows/three.txt": ("3\n0 1.25 9\n9 0 1\n1 9.5 0\n0 100\n15 100\n0 10\n", 27.5),
}


def run(*arguments):
    path = os.pathsep.join(filter(None, [str(BENCHES), os.environ.get("PYTHONPATH")]))
    environment = {**os.environ, "PYTHONPATH": path}
    command = [sys.executable, *arguments, "--quick"]
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")


def write_instances(folder, files, table):
    rows = ["name\tcost\tproved"]
    for name, (text, optimum) in files.items():
        path = folder / name
        path.parent.mkdir()
        path.write_text(text)
        rows.append(f"{path.stem if path.suffix == '.atsp' else path.name}\t{optimum}\tyes")
    (folder / table).write_text("\n".join(rows))


@pytest.fixture
def load(monkeypatch):
    """By path, as the tests have a package named `rules` too."""
    monkeypatch.syspath_prepend(BENCHES)
    return lambda name: SimpleNamespace(**runpy.run_path(str(BENCHES / name)))


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.name)
def test_a_script_runs(script):
    done = run(script)
    assert done.returncode == 0, done.stderr
    assert done.stdout


def test_the_comparison_runs_on_public_and_generated_instances(tmp_path):
    write_instances(tmp_path, {"mine/five.atsp": (f"TYPE: ATSP\n{MATRIX}", 33)}, "optima.tsv")
    options = ["--instances", tmp_path, "--peers", "CP-SAT", "--output", tmp_path]
    done = run("-m", "compare", *options, *LIMITS)
    assert done.returncode == 0, done.stderr
    page = (tmp_path / "README.md").read_text()
    assert all(f"| {group} | 1 |" in page for group in ["mine", "road-like", "symmetric"])
    assert "| over |" not in page
    assert (tmp_path / "proved.svg").is_file()


def test_the_peers_agree_with_us_on_every_kind_of_rule(tmp_path):
    done = run("-m", "rules", "--output", tmp_path, *RULE_LIMITS)
    assert done.returncode == 0, done.stderr
    page = (tmp_path / "README.md").read_text()
    assert "No run is at fault" in page, done.stdout
    # For each of the ten groups: one case, which we and a peer both prove.
    assert page.count("| 1 | 300 | 1 | 0 | 0.00% |  | 300 | 1 | 0 |") == 10


def test_the_peers_agree_with_us_on_every_kind_of_day():
    done = run("-m", "day", "proofs", *LIMITS)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count(" proved in ") == 3 * 8


def test_public_files_with_rules_are_checked_against_their_listed_optima(tmp_path):
    text, optimum = RULE_FILES["order/four.sop"]
    files = RULE_FILES | {"order/four.sop": (text, optimum - 1)}
    write_instances(tmp_path, files, "rule_optima.tsv")
    options = ["--instances", tmp_path, "--groups", "order", "groups", "windows"]
    done = run("-m", "rules", *options, "--only", "proofs", "--output", tmp_path, *RULE_LIMITS)
    assert (done.returncode, done.stderr) == (1, "we are at fault on four.sop\n")
    assert "| three.txt | 3 | 27.5 | 27.5 |" in (tmp_path / "README.md").read_text()


@pytest.mark.parametrize(
    ("rules", "tour", "complaint"),
    [
        ({}, [0, 1, 2, 3, 4, 1], "twice"),
        ({}, [0, 1, 2, 3], "lacks"),
        ({}, [1, 0, 2, 3, 4], "begins"),
        ({"end": 3}, [0, 1, 2, 3, 4], "ends"),
        ({"before": [(2, 1)]}, [0, 1, 2, 3, 4], "1 comes before 2"),
        ({"one_of": [[1, 2]]}, [0, 1, 2, 3, 4], "one of"),
        ({"one_of": [[1, 2]]}, [0, 3, 4], "one of"),
        ({"windows": {2: (0, 18)}, "service": {1: 1}}, [0, 1, 2, 3, 4], "late at 2"),
        ({"windows": {0: (0, 83), 1: (13, 20)}}, [0, 1, 2, 3, 4], "late at 0"),
    ],
)
def test_the_check_refuses_a_tour_that_breaks_a_rule(load, rules, tour, complaint):
    problem = load("rules/problem.py")
    with pytest.raises(AssertionError, match=complaint):
        problem.checked_cost(problem.Problem(np.array(A), **rules), tour)


@pytest.mark.parametrize(("contest", "problems"), [("kinds", 8), ("proofs", 3)])
def test_each_kind_of_fleet_is_proved_and_no_peer_disagrees(contest, problems):
    done = run("-m", "fleet", contest, *LIMITS)
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("; CP-SAT ") == problems * (contest == "proofs")
    assert f"| {problems} of {problems} |" in done.stdout


@pytest.mark.skipif(not find_spec("pyvrp"), reason="needs PyVRP")
def test_a_fleets_routes_are_set_beside_pyvrp():
    done = run("-m", "fleet", "routes")
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("; pyvrp ") == 2


@pytest.mark.parametrize(
    ("listed", "complaint"), [(42, ""), (41, "it proves 42"), (43, "cheaper than the optimum")]
)
def test_files_of_fleets_are_checked_against_their_listed_optima(tmp_path, listed, complaint):
    (folder := tmp_path / "fleet" / "acvrp").mkdir(parents=True)
    loads = "DEMAND_SECTION\n1 0\n2 2\n3 2\n4 2\n5 2\nDEPOT_SECTION\n1\n-1\nEOF\n"
    (folder / "five.vrp").write_text(f"TYPE: ACVRP\nCAPACITY: 4\n{MATRIX}\n{loads}")
    rows = f"group\tname\tcost\tproved\tvehicles\nacvrp\tfive.vrp\t{listed}\tyes\t2\n"
    (tmp_path / "fleet_optima.tsv").write_text(rows)
    options = ["--instances", tmp_path, "--groups", "acvrp", "--shuffle", "1"]
    done = run("-m", "fleet", "files", *options, *LIMITS)
    assert done.returncode == bool(complaint), done.stderr
    assert complaint in done.stderr


@pytest.mark.parametrize(
    ("van", "rules", "complaint"),
    [
        ({}, {"costs": np.ones((6, 6))}, "each stop once"),
        ({"count": 1}, {}, "too many vehicles"),
        ({"count": 3, "min_stops": 1}, {}, "must go"),
        ({"min_stops": 2}, {}, "too few stops"),
        ({"max_stops": 2}, {}, "too many stops"),
        ({"skills": ("crane",)}, {"needs": {4: "lift"}}, "lacks a skill"),
        ({}, {"shipments": [(2, 1, 1)]}, "not carried"),
        ({}, {"shipments": [(1, 4, 1)]}, "not carried"),
        ({"capacity": 3}, {"deliveries": {1: 2, 3: 2}}, "overloaded"),
        ({"capacity": 3}, {"deliveries": {3: 2}, "shipments": [(1, 2, 2)]}, "overloaded"),
        ({}, {"windows": {2: (0, 2)}, "service": {1: 1}}, "late at 2"),
        ({}, {"windows": {0: (0, 9), 4: (9, 9)}}, "late at 0"),
        ({"max_duration": 3}, {}, "too long"),
    ],
)
def test_the_check_refuses_a_plan_that_breaks_a_rule(load, van, rules, complaint):
    problem, routes = load("fleet/problem.py"), [(0, [0, 1, 2, 3]), (0, [0, 4])]
    plain = problem.Fleet(np.ones((5, 5)), [problem.Van(2)])
    assert problem.checked_cost(plain, routes) == 6
    strict = replace(plain, vans=[replace(plain.vans[0], **van)], **rules)
    with pytest.raises(AssertionError, match=complaint):
        problem.checked_cost(strict, routes)


def test_publishing_replaces_only_a_scripts_own_figures(load):
    def page(figures):
        block = "<!-- {} writes from here -->\n\n{}\n<!-- to here -->\n"
        return f"Text\n{block.format('a.py', figures)}More\n{block.format('b.py', 'other')}"

    assert load("driver.py").with_figures(page("old"), "a.py", "new") == page("new")
