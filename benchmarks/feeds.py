"""How long published timetables take to open, and the tracks that they are found to need.

python benchmarks/feeds.py DATA, where DATA/gtfs holds the feeds.
"""

import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

import _harness as harness

from ganttry.engine import load

FEEDS = ("caltrain-2017-07-24", "gtfs-bart.zip", "gtfs-zug.zip", "gtfs-nyc-subway.zip")
_OPEN = "import sys; from ganttry.engine import load; sys.exit(not load(sys.argv[1]).valid)"


def seconds_to_open(path: Path) -> float:
    """From the start of a new process until the timetable has been found valid."""
    began = time.perf_counter()
    subprocess.run([sys.executable, "-c", _OPEN, path], check=True)
    return time.perf_counter() - began


def main() -> None:
    harness.print_machine()
    columns = ["Feed", "Trains", "Opens in", "Sections with 1, 2, 3 and more tracks", "Signalled"]
    harness.print_header("The busiest day", columns)
    for name in FEEDS:
        path = Path(sys.argv[1]) / "gtfs" / name
        seconds, plan = seconds_to_open(path), load(path).plan
        tracks = Counter(min(4, section.tracks) for section in plan.sections.values())
        signalled = sum(section.block_signals for section in plan.sections.values())
        widths = ", ".join(str(tracks[count]) for count in range(1, 5))
        harness.print_row([name, str(len(plan.trains)), f"{seconds:.1f} s", widths, str(signalled)])


if __name__ == "__main__":
    main()
