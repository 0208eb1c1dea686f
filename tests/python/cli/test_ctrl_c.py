"""Ctrl-C at any stage ends the command with 130, and costs the user no tour and no file."""

import contextlib
import json
import os
import signal
import sys
import types
from pathlib import Path

import matplotlib.pyplot as plt
import pytest
from matplotlib.figure import Figure
from matplotlib.transforms import AffineBase
from support.cases import BEST, A

from atsp import solve_atsp
from atsp._certificates import checker
from atsp._cli import command, main, outputs, printers, problem
from atsp._support.ctrl_c import ctrl_c_heeded

RESULTS = ["--output", "a.json", "--plot", "a.png"]
INTERRUPTED = "atsp: interrupted\n"


def press():
    signal.raise_signal(signal.SIGINT)


def press_and_drop_it():
    with contextlib.suppress(KeyboardInterrupt):
        press()


def press_in_a_finalizer():
    type("Doomed", (), {"__del__": lambda _: press()})()


def press_and_raise(kind):
    def press_and_convert():
        press_and_drop_it()
        raise kind("in its place")

    return press_and_convert


class PanicException(BaseException):
    """As Rust's extensions raise."""


FATES = {
    "raised": press,
    "dropped": press_and_drop_it,
    "finalizer": press_in_a_finalizer,
    **{
        kind.__name__: press_and_raise(kind)
        for kind in (ValueError, OSError, ImportError, MemoryError, SystemError, PanicException)
    },
}
each_fate = pytest.mark.parametrize("fate", FATES.values(), ids=FATES)


@pytest.fixture
def before(monkeypatch):
    """Makes something happen before the first call of a function."""

    def patch(owner, name, action):
        plain, pending = getattr(owner, name), [action]

        def patched(*arguments, **options):
            if pending:
                pending.pop()()
            return plain(*arguments, **options)

        monkeypatch.setattr(owner, name, patched)

    return patch


@pytest.fixture(autouse=True)
def _among_older_results(atsp):
    hook = sys.unraisablehook
    for name in ("a.json", "a.png"):
        Path(name).write_text("old")
    yield
    assert not [name for name in os.listdir() if name.endswith(".tmp")]
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert sys.unraisablehook is hook


def assert_the_tour_is_given(code, output, errors, has_picture=False):
    assert (code, errors, "Cost: 33" in output) == (130, INTERRUPTED, True)
    assert json.loads(Path("a.json").read_text())["tour"] == BEST
    assert Path("a.png").read_bytes().startswith(b"\x89PNG" if has_picture else b"old")


@each_fate
@pytest.mark.parametrize("step", ["require", "read_source"])
def test_before_the_solve_nothing_more_is_done(step, fate, atsp, before):
    before(command if step == "require" else problem, step, fate)
    assert atsp("towns.csv", *RESULTS) == (130, "", INTERRUPTED)
    assert Path("a.json").read_text() == Path("a.png").read_text() == "old"


@each_fate
def test_a_picture_is_given_up(fate, atsp, before):
    before(Figure, "savefig", fate)
    assert_the_tour_is_given(*atsp("towns.csv", *RESULTS))


def test_so_it_is_inside_matplotlibs_compiled_code(atsp, monkeypatch):
    plain = AffineBase.__array__

    def interrupted(self, *arguments, **options):
        if sys._getframe(1).f_code.co_filename.endswith("backend_agg.py"):
            monkeypatch.setattr(AffineBase, "__array__", plain)
            press()
        return plain(self, *arguments, **options)

    monkeypatch.setattr(AffineBase, "__array__", interrupted)
    assert_the_tour_is_given(*atsp("towns.csv", *RESULTS))


@pytest.mark.parametrize(
    ("owner", "step"), [(printers, "as_text"), (outputs, "show"), (os, "fsync")]
)
def test_the_tour_is_still_printed_and_written(owner, step, atsp, before):
    before(owner, step, press)
    assert_the_tour_is_given(*atsp("towns.csv", *RESULTS))


def test_a_second_press_does_not_wait_for_a_pipe_that_is_full(atsp, before):
    before(outputs, "show", lambda: (press(), press()))
    assert atsp("towns.csv", *RESULTS) == (130, "", INTERRUPTED)
    assert Path("a.json").read_text() == "old"


def test_a_write_that_failed_is_still_told(atsp, before):
    def full_disk():
        press()
        raise OSError(28, "No space left on device")

    before(os, "fsync", full_disk)
    code, _, errors = atsp("towns.csv", *RESULTS)
    assert (code, errors) == (130, f"atsp: --output a.json: No space left on device\n{INTERRUPTED}")


def test_a_solve_that_drops_it_keeps_its_tour(atsp, before):
    before(command, "solve_atsp", press_and_drop_it)
    assert_the_tour_is_given(*atsp("towns.csv", *RESULTS), has_picture=True)


@each_fate
def test_leaving_a_cluster_does_not_lose_the_tour(fate, atsp, monkeypatch):
    @contextlib.contextmanager
    def client(*_, **__):
        yield None
        fate()

    monkeypatch.setitem(sys.modules, "distributed", types.SimpleNamespace(Client=client))
    monkeypatch.setattr(command, "solve_atsp", lambda costs, **_: solve_atsp(costs))
    code, output, errors = atsp("towns.csv", "--scheduler", "mock", "--output", "a.json")
    assert_the_tour_is_given(code, output, errors)


@each_fate
def test_verify_gives_no_verdict(fate, atsp, before, capsys):
    assert atsp("towns.csv", "--certificate", "proof")[0] == 0
    before(checker, "pose", fate)
    assert (main(["verify", "towns.csv", "proof"]), *capsys.readouterr()) == (130, "", INTERRUPTED)


@each_fate
def test_a_plot_in_python_raises_it(fate, before):
    plt.switch_backend("agg")
    before(Figure, "add_axes", fate)
    with pytest.raises(KeyboardInterrupt):
        solve_atsp(A).plot()
    plt.close("all")


@pytest.mark.parametrize("handler", [signal.SIG_IGN, lambda *_: None], ids=["ignored", "own"])
def test_a_caller_who_takes_it_otherwise_gets_other_errors_as_they_are(handler):
    signal.signal(signal.SIGINT, handler)
    try:
        with pytest.raises(ValueError, match="in its place"), ctrl_c_heeded():
            FATES["ValueError"]()
        assert signal.getsignal(signal.SIGINT) is handler
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
