"""A call's seconds, and the memory that calls take."""

import re
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    started = time.perf_counter()
    result = call()
    return time.perf_counter() - started, result


def peak_memory() -> str:
    """The most that the process has held since this was last asked. Needs Linux."""
    kilobytes = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]
    Path("/proc/self/clear_refs").write_text("5")
    return f"{int(kilobytes) / 1e3:,.0f} MB"
