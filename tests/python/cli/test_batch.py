"""A stack of matrices to arrays of results, however often the command is killed."""

import random
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from support.cases import SOAK, A, road_like

from atsp import Rules, solve_atsp
from atsp._cli import main
from atsp._cli.batch.journal import Journal

STACK = np.stack([road_like(12, seed) for seed in range(30)])


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def solved(name, *flags, code=0):
    assert main([name, "--output", "tours.npz", *flags]) == code
    with np.load("tours.npz") as arrays:
        return dict(arrays)


def interrupted_after(count, monkeypatch, *flags):
    add = Journal.add

    def adding(journal, position, *rest):
        if position == count:
            raise KeyboardInterrupt
        add(journal, position, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(Journal, "add", adding)
        assert main(["stack.npy", "--output", "tours.npz", *flags]) == 130


SAVES = {
    "stack.npy": np.save,
    "fortran.npy": lambda name, stack: np.save(name, np.asfortranarray(stack)),
    "swapped.npy": lambda name, stack: np.save(name, stack.astype(">i4")),
    "one.npz": lambda name, stack: np.savez(name, costs=stack, seeds=np.arange(30)),
    "packed.npz": lambda name, stack: np.savez_compressed(name, np.asfortranarray(stack)),
    "each.npz": lambda name, stack: np.savez(name, *stack),
}


@pytest.mark.parametrize("name", SAVES)
def test_each_matrix_has_its_row(name, tmp_path, capsys):
    SAVES[name](name, STACK)
    arrays, expected = solved(name), [solve_atsp(costs, threads=1) for costs in STACK]
    assert arrays["tours"].tolist() == [best.tour for best in expected]
    assert arrays["costs"].tolist() == arrays["bounds"].tolist() == [b.cost for b in expected]
    assert (set(arrays["statuses"]), arrays["version"], arrays["costs"].dtype) == (
        {"optimal"}, 1, np.int64,
    )  # fmt: skip
    assert capsys.readouterr().out == "tours.npz: 30 optimal\n"
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted([name, "tours.npz"])


def test_the_flags_hold_for_each_and_short_tours_are_filled_up():
    np.savez("stack.npz", A, STACK[0])
    arrays = solved("stack.npz", "--start", "2", "--path", "--before", "4", "1", "--transpose")
    options = {"start": 2, "path": True, "rules": Rules(before=[(4, 1)])}
    assert arrays["tours"].tolist() == [
        solve_atsp(A.T, **options).tour + [-1] * 7,
        solve_atsp(STACK[0].T, **options).tour,
    ]


def test_a_bad_matrix_has_its_status_and_is_named(capsys):
    stack = STACK[:3].astype(float)
    stack[1, 4] = np.inf
    np.save("stack.npy", stack)
    assert solved("stack.npy", code=1)["statuses"].tolist() == ["optimal", "infeasible", "optimal"]
    stack[2, 0, 1] = np.nan
    np.save("stack.npy", stack)
    arrays = solved("stack.npy", code=2)
    assert (arrays["statuses"][2], set(arrays["tours"][1:].flat)) == ("invalid", {-1})
    assert np.isnan(arrays["costs"]).tolist() == [False, True, True]
    assert "atsp: matrix 2: the cost at row 0, column 1 is NaN" in capsys.readouterr().err


def test_it_goes_on_after_ctrl_c_and_notices_what_has_changed(monkeypatch, capsys):
    np.save("stack.npy", STACK)
    interrupted_after(20, monkeypatch)
    assert "interrupted after 20 of 30; the same command goes on" in capsys.readouterr().err
    changed = STACK.copy()
    changed[[3, 25]] = STACK[[25, 3]]
    np.save("stack.npy", changed)
    assert solved("stack.npy")["costs"].tolist() == [solve_atsp(costs).cost for costs in changed]
    said = capsys.readouterr().err
    assert "kept 19 results of an earlier run; the input or the flags have changed, so 1" in said
    interrupted_after(20, monkeypatch, "--max-stops", "11")
    assert solved("stack.npy", "--maximize")["costs"][0] == solve_atsp(STACK[0], maximize=True).cost
    assert "so 20 results of an earlier run could not be kept" in capsys.readouterr().err


def test_a_journal_that_is_cut_or_damaged_anywhere_loses_only_those_lines(monkeypatch, tmp_path):
    np.save("stack.npy", STACK)
    solved("stack.npy")
    whole, dice = (tmp_path / "tours.npz").read_bytes(), random.Random(0)
    interrupted_after(25, monkeypatch)
    journal = (tmp_path / "tours.npz.partial").read_bytes()
    for _ in range(10 * SOAK):
        damaged = bytearray(journal[: dice.randrange(60, len(journal))])
        damaged[dice.randrange(40, len(damaged))] = ord("7")
        (tmp_path / "tours.npz.partial").write_bytes(damaged)
        solved("stack.npy")
        assert (tmp_path / "tours.npz").read_bytes() == whole


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_batch_that_is_killed_at_random_moments_gives_the_same_file(tmp_path):
    np.save("stack.npy", np.stack([road_like(30, seed) for seed in range(700)]))
    solved("stack.npy")
    journal, dice, kills = tmp_path / "again.npz.partial", random.Random(1), 0
    command = [sys.executable, "-m", "atsp", "stack.npy", "--output", "again.npz"]
    while not (tmp_path / "again.npz").exists():
        size = (journal.stat().st_size if journal.exists() else 0) + dice.randrange(50_000 // SOAK)
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            while run.poll() is None and not (journal.exists() and journal.stat().st_size > size):
                time.sleep(0.001)
            run.send_signal(dice.choice([signal.SIGKILL, signal.SIGKILL, signal.SIGINT]))
            kills += run.wait() != 0
    assert kills > 0
    assert (tmp_path / "again.npz").read_bytes() == (tmp_path / "tours.npz").read_bytes()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("stack.npy", "it is a stack of matrices, so add --output tours.npz"),
        ("stack.npy --output out.npz --json", "--json does not go with a batch"),
        ("stack.npy --output out.npz --no-arc 0", "--no-arc does not go with a batch"),
        ("stack.npy --output out.npz --method best", "method must be one of"),
        ("stack.npy --output out.npz --start 12", "--start"),
        ("stack.npy --output mine.npz", "mine.npz.partial: this version of atsp did not write it"),
        ("two.npz --output two.npz", "that is the input file"),
        ("two.npz --output out.npz", "'a', 'b' are each a stack; choose with --metric"),
        ("two.npz --output out.npz --metric c", "--metric names no array"),
        ("flat.npy --output out.npz", r"has an array of the shape (30, 144)"),
        ("many.npy --output out.npz", "past the limit of 10,000,000"),
        ("text.npy --output out.npz", "must hold real numbers"),
        ("short.npy --output out.npz", "the file is cut short"),
        ("mine.npz.partial --output out.npz", "a batch is a stack of matrices in a .npy or .npz"),
    ],
)
def test_a_bad_call_is_named_and_leaves_nothing(arguments, message, tmp_path, capsys):
    np.save("stack.npy", STACK)
    np.save("flat.npy", STACK.reshape(30, -1))
    np.save("many.npy", np.zeros((10**12, 0, 0)))
    np.save("text.npy", STACK.astype(str))
    np.savez("two.npz", a=STACK, b=STACK)
    (tmp_path / "short.npy").write_bytes((tmp_path / "stack.npy").read_bytes()[:-9])
    (tmp_path / "mine.npz.partial").write_text("my own notes")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert main(arguments.split()) == 2
    assert message in capsys.readouterr().err
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


@pytest.mark.parametrize("name", ["stack.npy", "one.npz", "packed.npz", "each.npz"])
def test_a_damaged_file_is_solved_or_refused_in_one_line(name, tmp_path):
    SAVES[name](name, STACK[:3, :4, :4])
    whole, dice = (tmp_path / name).read_bytes(), random.Random(name)
    for _ in range(40 * SOAK):
        damaged = bytearray(whole)
        damaged[dice.randrange(len(whole))] = dice.choice(
            [0, 1, 255, ord("9"), dice.randrange(256)]
        )
        (tmp_path / name).write_bytes(damaged)
        assert main([name, "--output", "tours.npz"]) in (0, 2)
