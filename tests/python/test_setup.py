"""The tests end, however they are started and whatever they wait for."""

import shutil
import signal
import subprocess
import sys

import pytest
from support.cases import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")

INNER_TESTS = """
import signal, subprocess, sys, threading
import pytest

def test_ctrl_c():
    with pytest.raises(KeyboardInterrupt):
        signal.raise_signal(signal.SIGINT)

def test_ctrl_c_in_a_child():
    command = [sys.executable, "-c", "import signal; signal.raise_signal(signal.SIGINT)"]
    assert b"KeyboardInterrupt" in subprocess.run(command, capture_output=True).stderr

def test_there_is_a_time_out():
    assert signal.getitimer(signal.ITIMER_REAL)[0] > 0

@pytest.mark.timeout(0.1)
def test_stuck():
    threading.Event().wait()
"""


def test_a_background_job_heeds_ctrl_c_and_fails_a_test_that_is_stuck(tmp_path):
    def deafen():
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})

    for name in ("pyproject.toml", "tests/python/conftest.py"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "test_inner.py").write_text(INNER_TESTS)
    command = [sys.executable, "-m", "pytest", "test_inner.py"]
    done = subprocess.run(command, cwd=tmp_path, preexec_fn=deafen, capture_output=True, text=True)
    assert "FAILED test_inner.py::test_stuck - Failed: Timeout" in done.stdout
    assert "1 failed, 3 passed" in done.stdout


@pytest.mark.parametrize(
    ("seconds", "program", "code"),
    [(1, "import threading; threading.Event().wait()", -14), (300, "raise SystemExit(7)", 7)],
)
def test_the_runner_of_the_rust_tests_ends_only_a_program_that_is_stuck(seconds, program, code):
    command = [
        sys.executable,
        ROOT / "tools/within.py",
        str(seconds),
        sys.executable,
        "-c",
        program,
    ]
    assert subprocess.run(command).returncode == code
