"""Speed and memory. Each measurement is a process of its own.

    PETABKIT_DATA=... .venv/bin/python scripts/benchmark.py [PART ...] [--seeds N]

Run it on a machine that is otherwise idle.
"""

from __future__ import annotations

import argparse
import os
import tempfile
from pathlib import Path

from benchmarks import commands, sampling

PARTS = {
    "first-result": sampling.first_result,
    "sampling": sampling.sampling,
    "light": commands.light,
    "first-fit": commands.first_fit,
    "long-run": commands.long_run,
    "households": commands.households,
    "closed-forms": commands.closed_forms,
    "line-list": commands.line_list,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--keep", type=Path, help="a folder for the runs and compiled models, which are else deleted")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)!r}")
    if {"first-result", "sampling"} & set(arguments.parts or PARTS) and not os.environ.get("PETABKIT_DATA"):
        parser.error("PETABKIT_DATA must name the folder with the published problems; see docs/benchmark.md")
    with tempfile.TemporaryDirectory() as temporary:
        folder = (arguments.keep or Path(temporary)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for name in arguments.parts or PARTS:
            PARTS[name](folder, arguments.seeds)
            print(flush=True)


if __name__ == "__main__":
    main()
