import json
import shutil
from pathlib import Path

import pytest
from support.files import LABELLED, text_of

from atsp._cli import main


@pytest.fixture
def atsp(tmp_path, monkeypatch, capsys):
    """Runs `atsp solve` in a folder that has towns.csv, and gives its code, output and errors."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "towns.csv").write_text(text_of(LABELLED), encoding="utf-8")
    return lambda *arguments: (main(["solve", *map(str, arguments)]), *capsys.readouterr())


@pytest.fixture
def fleet_files(atsp):
    """Adds problems with fleets to the folder. All have the costs of towns.csv."""
    shutil.copytree(Path(__file__).parent / "fleet", ".", dirs_exist_ok=True)


@pytest.fixture
def planned(atsp):
    """Gives the JSON of a command that must succeed."""

    def run(command):
        code, output, said = atsp(*command.split(), "--json")
        assert code == 0, said
        return json.loads(output)

    return run
