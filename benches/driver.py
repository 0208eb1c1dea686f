"""What the benchmarks share: their flags, and how their tables reach the manual."""

import argparse
import platform
import re
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
PUBLIC_INSTANCES = ROOT.parent / "shared" / "instances"


def parser_for(description: str | None, *, has_table: bool = True) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    flag = parser.add_argument
    flag(
        "--instances",
        type=Path,
        metavar="FOLDER",
        help="public instances, by default ../shared/instances; without them, generated ones",
    )
    flag("--quick", action="store_true", help="tiny generated instances, to see that it runs")
    if has_table:
        flag("--publish", action="store_true", help="also put the table in the manual")
    return parser


def parse(parser: argparse.ArgumentParser) -> argparse.Namespace:
    options = parser.parse_args()
    if options.instances is not None and not options.instances.is_dir():
        parser.error(f"{options.instances} is not a folder")
    if options.quick and getattr(options, "publish", False):
        parser.error("the figures of --quick mean nothing, so it cannot go with --publish")
    if options.instances is None and not options.quick and PUBLIC_INSTANCES.is_dir():
        options.instances = PUBLIC_INSTANCES
    return options


def public_files(options: argparse.Namespace, *patterns: str) -> list[Path]:
    folder = options.instances
    return [path for pattern in patterns for path in sorted(folder.glob(pattern))] if folder else []


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = info.exists() and re.search(r"model name\s*: (.*)", info.read_text())
    return found[1] if found else platform.processor()


def with_figures(page: str, script: str, text: str) -> str:
    """The page, with `text` in place of what stands between the script's two marks."""
    opening, closing = f"<!-- {script} writes from here -->\n", "<!-- to here -->\n"
    before, found, rest = page.partition(opening)
    if not found:
        raise ValueError(f"the page lacks the line {opening}")
    return f"{before}{opening}\n{text}\n{rest[rest.index(closing) :]}"


def report(
    options: argparse.Namespace, text: str, page: str = "speed.md", script: str = "", mark: str = ""
) -> None:
    """`mark` tells a script's second table from its first."""
    script = script or f"benches/{Path(sys.argv[0]).name}"
    text += f"\nMeasured by `{script}` ({processor()}).\n"
    print(f"\n{text}", end="")
    # This runs without --publish too, so that a lost mark shows before a long run depends on it.
    renewed = with_figures((DOCS / page).read_text(encoding="utf-8"), mark or script, text)
    if options.publish:
        (DOCS / page).write_text(renewed, encoding="utf-8")
