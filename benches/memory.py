"""Resident memory through a ten-minute search, on Linux: python benches/memory.py [FILE]"""

import re
import sys
from pathlib import Path

from matrices import road_like

from atsp import Progress, read, solve_atsp

MINUTES = 10
reported: set[int] = set()


def report(now: Progress) -> None:
    if (minute := int(now.seconds // 60)) not in reported:
        reported.add(minute)
        kilobytes = re.findall(r"VmRSS:\s*(\d+)", Path("/proc/self/status").read_text())[0]
        print(
            f"{minute} min: {int(kilobytes) // 1024} MB, {now.nodes} nodes, gap {now.gap:.3%}",
            flush=True,
        )


if __name__ == "__main__":
    costs = read(sys.argv[1]) if sys.argv[1:] else road_like(800, 0)
    solve_atsp(costs, time_limit=60 * MINUTES, threads=1, progress=report)
