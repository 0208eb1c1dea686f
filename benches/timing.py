"""A call's seconds, and the memory that calls take."""

import multiprocessing
import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    started = time.perf_counter()
    result = call()
    return time.perf_counter() - started, result


def peak_megabytes() -> float:
    """The most that the process has held since this was last asked. Needs Linux."""
    kilobytes = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    Path("/proc/self/clear_refs").write_text("5")
    return int(kilobytes) / 1e3


def peak_memory() -> str:
    return f"{peak_megabytes():,.0f} MB"


def with_peak_memory(call: Callable[[], Any]) -> tuple[Any, str]:
    """In a forked process, as this one would keep some of the memory of each earlier call."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sender.send((call(), peak_memory())))
    child.start()
    sender.close()
    outcome: tuple[Any, str] = receiver.recv()
    child.join()
    return outcome
