"""What each release offered is all still there. More may be added, but nothing here may change."""

import inspect
import pkgutil
from operator import attrgetter
from unittest.mock import ANY

import pytest
from support.cases import ROOT, A

import atsp
from atsp._cli.arguments import parse_arguments

SIGNATURES_22A31FC = {
    "solve_atsp": "costs, *, start=None, end=None, path=False, maximize=False, time_limit=None, "
    "gap=0.0, initial_tour=None, method='auto', threads=None, seed=0, progress=None, executor=None",
    "solve_many": "matrices, *, executor=None, threads=None, progress=None, **options",
    "solve_assignment": "costs, maximize=False",
    "networkx_method": "G, weight='weight', **options",
    "read": "path, *, encoding=None, separator=None, decimal=None, header=None, layout=None, "
    "sheet=None, metric=None, transpose=False",
    "Instance": "costs, labels=None, coords=None, notes=ANY",
    "Interrupted": "solution=None, solutions=None",
    "Progress": "cost, bound, gap, nodes, seconds",
    "Stats": "engine, nodes, augmentations, pivots, seconds, history",
    "Solution.plot": "self",
    "Assignment": "costs, maximize=False",
    "Assignment.solve": "self",
    "Assignment.set_row": "self, row, costs",
    "Assignment.set_column": "self, column, costs",
    "Assignment.add_row": "self, costs",
    "Assignment.add_column": "self, costs",
    "Assignment.remove_row": "self, row",
    "Assignment.remove_column": "self, column",
}
# Those that are new, or took more.
SIGNATURES_75D9432 = {
    "solve_atsp": "costs, *, rules=None, stops=None, revisit=False, weight='weight', "
    "certificate=None",
    "solve_assignment": "costs=None, maximize=False, *, cost_matrix=None",
    "read": "path, *, no_arc=None, speed=None",
    "read_rules": "path, unit=None, *, labels=None, sheet=None, encoding=None",
    "verify": "costs, path, *, weight='weight', progress=None",
    "Instance": "costs, labels=None, coords=None, notes=ANY, *, rules=None",
    "Rules": "*, before=None, then=None, optional=None, one_of=None, windows=None, service=None, "
    "times=None, unit=None",
    "Verdict": "cost, bound, is_optimal, maximize, path, start, end, tour",
    "Visit": "stop, arrive, begin, leave",
}
SIGNATURES = [*SIGNATURES_22A31FC.items(), *SIGNATURES_75D9432.items()]
BASES = {
    "InfeasibleError": ValueError,
    "NoTourFoundError": RuntimeError,
    "Interrupted": KeyboardInterrupt,
    "Status": str,
    "Visit": tuple,
}
# Each flag's default, and ways to give it with the value that each stands for.
FLAGS = {
    "start": (None, {"--start Mill": "Mill"}),
    "end": (None, {"--end Mill": "Mill"}),
    "path": (False, {"--path": True}),
    "maximize": (False, {"--maximize": True}),
    "time_limit": (None, {"--time-limit 1.5": 1.5}),
    "gap": (0, {"--gap 0.01": 0.01}),
    "initial_tour": (None, {"--initial-tour a.tour": "a.tour"}),
    "method": ("auto", {"--method cuts": "cuts"}),
    "threads": (None, {"--threads 2": 2}),
    "scheduler": (None, {"--scheduler address": "address"}),
    "seed": (0, {"--seed 7": 7}),
    "progress": (None, {"--progress": True, "--no-progress": False}),
    "json": (False, {"--json": True}),
    "output": (None, {"--output a.csv": "a.csv"}),
    "plot": (None, {"--plot a.png": "a.png"}),
    "metric": (None, {"--metric distance": "distance"}),
    "sheet": (None, {"--sheet Times": "Times"}),
    "transpose": (False, {"--transpose": True}),
    "layout": (None, {f"--layout {name}": name for name in ("matrix", "triangle", "arcs")}),
    "header": (None, {"--header": True, "--no-header": False}),
    "decimal": (None, {"--decimal .": ".", "--decimal ,": ","}),
    "separator": (None, {"--separator ;": ";", "--separator tab": "\t", "--separator space": " "}),
    "encoding": (None, {"--encoding cp1251": "cp1251"}),
    # Since 75d9432.
    "stops": (None, {"--stops A B": ["A", "B"], "--stops A,B --stops C": ["A,B", "C"]}),
    "revisit": (False, {"--revisit": True}),
    "rules": (None, {"--rules a.csv --rules b.csv": ["a.csv", "b.csv"]}),
    "unit": (None, {f"--unit {name}": name for name in ("seconds", "minutes", "hours")}),
    "before": (None, {"--before A B --before B C": [["A", "B"], ["B", "C"]]}),
    "certificate": (None, {"--certificate a.proof": "a.proof"}),
    "speed": (None, {"--speed 32.5": 32.5}),
    "no_arc": (None, {"--no-arc 0 --no-arc ?": ["0", "?"], "--no-arc -1e9": ["-1e9"]}),
}
VERIFY_FLAGS = [
    *("progress", "metric", "speed", "sheet", "transpose", "no_arc"),
    *("layout", "header", "decimal", "separator", "encoding"),
]


def test_the_names_are_exported():
    assert {name.partition(".")[0] for name in [*dict(SIGNATURES), *BASES]} <= set(atsp.__all__)
    assert isinstance(atsp.__version__, str)


@pytest.mark.parametrize(("name", "parameters"), SIGNATURES, ids=[name for name, _ in SIGNATURES])
def test_a_call_means_what_it_did(name, parameters):
    old = inspect.signature(eval(f"lambda {parameters}: 0", {"ANY": ANY})).parameters
    new = inspect.signature(attrgetter(name)(atsp)).parameters
    for place, was in enumerate(old.values()):
        now = new[was.name]
        assert now.kind is was.kind, was.name
        if was.default is not was.empty:
            assert now.default is not now.empty, was.name
            assert now.default == was.default, was.name
        if was.kind is was.POSITIONAL_OR_KEYWORD:
            assert list(new)[place] == was.name
    assert all(new[added].default is not inspect.Parameter.empty for added in new.keys() - old)


@pytest.mark.parametrize("name", BASES)
def test_a_class_keeps_its_base(name):
    assert issubclass(getattr(atsp, name), BASES[name])


def test_objects_keep_their_attributes():
    best = atsp.solve_atsp(A)
    for thing, names in [
        (best, "tour labels cost bound gap status stats __iter__"),
        (best, "skipped walk schedule"),
        (best.stats, "engine nodes augmentations pivots seconds history"),
        (best.stats.history[0], "cost bound gap nodes seconds"),
        (atsp.Instance(A), "costs labels coords notes rules"),
        (atsp.Rules(), "before then optional one_of windows service times unit"),
        (atsp.Rules(times=A).times, "labels __array__"),
        (atsp.Visit(0, 1, 2, 3), "stop arrive begin leave"),
        (atsp.Verdict(*range(8)), "cost bound is_optimal maximize path start end tour"),
        (atsp.Interrupted(), "solution solutions"),
        (atsp.Assignment(A), "shape cost potentials __getitem__ __setitem__"),
    ]:
        assert set(names.split()) <= set(dir(thing))


@pytest.mark.parametrize("value", ["optimal", "within_gap", "time_limit", "stopped", "unproven"])
def test_a_status_keeps_its_name_and_value(value):
    assert atsp.Status[value.upper()] == value


@pytest.mark.parametrize("method", ["auto", "assignment", "cuts", "paper", "heuristic"])
def test_a_method_keeps_its_name(method):
    assert atsp.solve_atsp(A, method=method).cost == 33


@pytest.mark.parametrize("name", FLAGS)
def test_a_flag_means_what_it_did(name):
    default, forms = FLAGS[name]
    for words, value in {"": default, **forms}.items():
        assert getattr(parse_arguments(["solve", "towns.csv", *words.split()]), name) == value


@pytest.mark.parametrize("name", VERIFY_FLAGS)
def test_a_flag_of_verify_means_what_it_did(name):
    default, forms = FLAGS[name]
    for words, value in {"": default, **forms}.items():
        options = parse_arguments(["verify", "towns.csv", "a.proof", *words.split()])
        assert (options.command, options.file, options.certificate) == (
            "verify",
            "towns.csv",
            "a.proof",
        )
        assert getattr(options, name) == value


@pytest.mark.parametrize(
    "words", ["towns.csv --stops A B", "--stops A B towns.csv", "solve --stops A B towns.csv"]
)
def test_the_file_may_come_first_or_last_and_solve_may_be_left_out(words):
    options = parse_arguments(words.split())
    assert (options.command, options.file, options.stops) == ("solve", "towns.csv", ["A", "B"])


def test_the_version_is_printed(capsys):
    with pytest.raises(SystemExit, match=r"^0$"):
        parse_arguments(["--version"])
    assert capsys.readouterr().out == f"atsp {atsp.__version__}\n"


def test_the_extras_keep_their_names():
    declared = (
        (ROOT / "pyproject.toml").read_text().split("optional-dependencies]")[1].split("\n[")[0]
    )
    extras = {line.partition(" = ")[0] for line in declared.splitlines()}
    assert extras >= {"dask", "frames", "parquet", "plot", "sheets", "xlsx"}


@pytest.mark.parametrize(
    "name",
    [
        "_options:Settings",
        *(f"_worker:{name}" for name in ("Ticket", "search", "solve_batch", "run_errand")),
        *(f"_worker:{name}" for name in ("holds", "keep", "end")),
    ],
)
def test_a_worker_finds_what_a_task_names(name):
    found = pkgutil.resolve_name(f"atsp.{name}")
    assert f"{found.__module__}:{found.__name__}" == f"atsp.{name}"
