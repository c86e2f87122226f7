"""Compare petabkit's simulations with answers found without it.

    PETABKIT_DATA=... .venv/bin/python scripts/sweep.py sbml [CASE ...] [--workers N]

Each item is passed, refused (an InputError), failed (any other error) or wrong. The exit status is 1 if any is failed
or wrong.
"""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from sweeps import sbml_suite
from sweeps.running import sweep


def run_sbml(arguments: argparse.Namespace, parser: argparse.ArgumentParser) -> bool:
    suite = Path(os.environ.get("PETABKIT_DATA", ""), "sbml-test-suite")
    known = {path.parent.name: path.parent for path in sorted(suite.glob("*/*-settings.txt"))}
    if not known:
        parser.error("PETABKIT_DATA must name the folder that holds sbml-test-suite")
    names = [name.zfill(5) for name in arguments.cases] if arguments.cases not in ([], ["all"]) else list(known)
    if unknown := set(names) - set(known):
        parser.error(f"there is no case {min(unknown)} in {suite}")
    counts = sweep(sbml_suite.compare, {name: known[name] for name in names}, arguments.workers, arguments.timeout)
    return not (counts["failed"] or counts["wrong"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    shared = argparse.ArgumentParser(add_help=False)
    shared.add_argument("--workers", type=int, default=1, help="items at a time, each on one core")
    shared.add_argument("--timeout", type=int, default=600, help="seconds after which an item has failed")
    sweeps = parser.add_subparsers(required=True)
    sbml = sweeps.add_parser("sbml", parents=[shared], help="the SBML test suite")
    sbml.add_argument("cases", nargs="*", help="numbers of cases; by default all")
    sbml.set_defaults(run=run_sbml)
    arguments = parser.parse_args()
    sys.exit(0 if arguments.run(arguments, parser) else 1)


if __name__ == "__main__":
    main()
