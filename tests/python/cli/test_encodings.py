"""Names reach a pipe or a file whole, whatever the system's code page, and a terminal works."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from support.cases import BEST
from support.files import ROWS, text_of

from atsp._cli import main

NAMES = ["Склад", "Łąka", "Αγορά", "Färm", "東京"]
TABLE = text_of([["", *NAMES], *([name, *row] for name, row in zip(NAMES, ROWS, strict=True))])
NOTE = "set PYTHONIOENCODING=utf-8"


class Terminal(io.BytesIO):
    def isatty(self):
        return True


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command on streams in a code page, and gives its code and the bytes of both."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    Path("names.csv").write_text(TABLE, encoding="utf-8")

    def run(*words, kinds=(io.BytesIO, io.BytesIO), encoding="cp1252"):
        streams = [io.TextIOWrapper(kind(), encoding) for kind in kinds]
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(TABLE.encode()), encoding))
            patch.setattr(sys, "stdout", streams[0])
            patch.setattr(sys, "stderr", streams[1])
            return main(words), *(stream.buffer.getvalue() for stream in streams)

    return run


def stops_in(table):
    return [line.split()[0] for line in table.splitlines()[1:6]]


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii", "cp932"])
@pytest.mark.parametrize("file", ["names.csv", "-"])
def test_a_pipe_gets_the_table_in_utf_8(file, encoding, run):
    code, output, errors = run(file, encoding=encoding)
    assert (code, stops_in(output.decode()), errors) == (0, [NAMES[at] for at in BEST], b"")


def test_errors_and_verdicts_are_in_utf_8_too(run):
    code, _, errors = run("names.csv", "--start", "Şile")
    assert (code, "'Şile'" in errors.decode()) == (2, True)
    assert run("names.csv", "--start", "Łąka", "--path", "--certificate", "proof")[0] == 0
    assert "The path from Łąka costs" in run("verify", "names.csv", "proof")[1].decode()


@pytest.mark.parametrize("kind", [io.BytesIO, Terminal])
def test_json_and_files_are_whole_anywhere(kind, run):
    _, output, errors = run("names.csv", "--json", "--output", "a.csv", kinds=(kind, kind))
    order = [NAMES[at] for at in BEST]
    assert (json.loads(output.decode("ascii"))["labels"], errors) == (order, b"")
    rows = Path("a.csv").read_text(encoding="utf-8-sig").splitlines()
    assert [row.split(",")[1] for row in rows[1:6]] == order


def test_a_terminal_keeps_its_encoding_and_is_told_what_it_lacks(run):
    code, output, errors = run("names.csv", kinds=(Terminal, Terminal))
    assert (code, errors.decode("ascii").count(NOTE), b"cp1252" in errors) == (0, 1, True)
    assert {"Färm", r"\u0141\u0105ka"} < set(stops_in(output.decode("cp1252")))
    _, _, errors = run("names.csv", "--start", "Şile", kinds=(io.BytesIO, Terminal))
    assert (rb"'\u015eile'" in errors, errors.decode("cp1252").count(NOTE)) == (True, 1)


def test_a_terminal_that_lacks_nothing_gets_no_note(run):
    _, output, errors = run("names.csv", kinds=(Terminal, Terminal), encoding="gb18030")
    assert (set(stops_in(output.decode("gb18030"))), errors) == (set(NAMES), b"")


@pytest.mark.parametrize(
    ("variables", "encoding", "notes"),
    [
        ({"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONIOENCODING": ""}, "utf-8", 0),
        ({"PYTHONIOENCODING": "cp1251"}, "cp1251", 1),
    ],
)
def test_only_an_encoding_that_the_user_chose_holds_for_a_real_pipe(variables, encoding, notes):
    done = subprocess.run(
        [sys.executable, "-m", "atsp", "-"],
        input=TABLE.encode(),
        env={**os.environ, **variables},
        capture_output=True,
    )
    assert stops_in(done.stdout.decode(encoding))[0] == "Склад"
    assert (done.returncode, done.stderr.decode().count(NOTE)) == (0, notes)
