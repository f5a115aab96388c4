"""Puts terms of a million elements through every kind of built-in that walks a term.

`python -m benchmarks.long_terms [LENGTH]`: the status is 1 if a goal does not hold.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

CASES = Path(__file__).parent.parent / "tests" / "engine" / "builtins" / "long_terms"
BJDEBUG = [sys.executable, "-c", "import sys; from bjdebug.tui.cli.main import main; sys.exit(main())"]


def main(length=1_000_000):
    helpers = CASES.with_suffix(".pl").read_text("utf-8")
    failed = False
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "long.pl")
        for goal in CASES.with_suffix(".txt").read_text("utf-8").splitlines():
            program.write_text(f"{helpers}holds(N) :- {goal}.\n", "utf-8")
            before = os.times().children_user
            done = subprocess.run([*BJDEBUG, "run", program, f"holds({length})"], stdout=subprocess.DEVNULL)
            seconds = os.times().children_user - before
            failed |= done.returncode != 0
            print(f"{'FAILED' if done.returncode else 'holds':6} {seconds:5.1f} s  {goal[:90]}", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
