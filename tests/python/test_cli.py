"""The command line."""

import subprocess
import sys

import pytest
from cases import A

TSPLIB = "TYPE: ATSP\nDIMENSION: 5\nEDGE_WEIGHT_SECTION\n" + " ".join(map(str, A.ravel()))


def atsp(*arguments):
    command = [sys.executable, "-m", "atsp", "solve", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_it_solves_a_tsplib_file(tmp_path, encoding):
    (tmp_path / "a.atsp").write_text(TSPLIB, encoding=encoding)
    done = atsp(tmp_path / "a.atsp")
    assert done.returncode == 0
    assert "0 4 2 3 1" in done.stdout


@pytest.mark.parametrize(
    ("text", "options", "code", "words"),
    [
        ("TYPE: SOP", [], 2, "SOP"),
        (TSPLIB, ["--start", "9"], 2, "start"),
        ("DIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 inf 1 0", [], 1, "no way out"),
    ],
)
def test_an_error_is_one_line_and_an_exit_code(tmp_path, text, options, code, words):
    (tmp_path / "a.atsp").write_text(text)
    done = atsp(tmp_path / "a.atsp", *options)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (code, "", 1)
    assert words in done.stderr
