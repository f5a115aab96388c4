"""Start-up and loading beside Lark, as ratios of CPU time: `python -m benchmarks.loading`."""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

from bjdebug.engine.syntax.tokens import GRAMMAR_PATH

FACTS = 100_000
BJDEBUG = "import sys; from bjdebug.tui.cli.main import main; sys.exit(main())"
LEX = """import sys, lark
lexer = lark.Lark(open(sys.argv[1], encoding="utf-8").read(), parser=None, lexer="basic")
for token in lexer.lex(open(sys.argv[2], encoding="utf-8").read()): pass
"""


class Row(NamedTuple):
    """`ours` and `other` are CPU seconds. Their ratio must be at most `limit`, and had best be `aim`."""

    what: str
    ours: float
    other: float
    limit: float
    aim: float

    @property
    def ratio(self):
        return self.ours / self.other


def measure():
    """Every row. Each time is a median over whole processes; loading has start-up taken off."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        start, lexer_start, peer = median_times(folder, [*commands_for(folder, 1), ["import lark"]], 15)
        # The short load runs ten times as often, so that noise weighs on both sides alike.
        commands = [*commands_for(folder, FACTS), *[commands_for(folder, FACTS // 10)[0]] * 10]
        load, lex, *tenths = median_times(folder, commands, 3)
    load, lex, tenth = load - start, lex - lexer_start, median(tenths) - start
    return [
        Row("`bjdebug run` of `true`, against `import lark`", start, peer, 2.5, 1.5),
        Row(f"Loading {FACTS:,} facts, against Lark's lexer", load, lex, 4, 1.5),
        Row(f"Loading {FACTS:,} facts, against a tenth of them", load, tenth, 13, 10),
    ]


def commands_for(folder, count):
    """Loading `count` facts, and only lexing them. All facts are equally long."""
    path = folder / f"facts{count}.pl"
    facts = (f"edge(n{n:06}, n{n * 7 % 1000}, {n % 97}, 'L {n % 50}', [a,b]).\n" for n in range(count))
    path.write_text("".join(facts))
    return [[BJDEBUG, "run", path, "true"], [LEX, GRAMMAR_PATH, path]]


def median_times(folder, commands, rounds):
    """The commands take turns, so that a busy spell of the machine slows them alike."""
    times = [[cpu_seconds(folder, command) for command in commands] for _ in range(rounds)]
    return [median(column) for column in zip(*times, strict=True)]


def cpu_seconds(folder, arguments):
    # Every command gets bytecode, as after an install, and it stays out of the checkout.
    env = {**os.environ, "PYTHONPYCACHEPREFIX": str(folder / "bytecode"), "PYTHONDONTWRITEBYTECODE": ""}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-c", *arguments], env=env, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main():
    rows = measure()
    for row in rows:
        times = f"{row.ours:.3f} s against {row.other:.3f} s"
        print(f"{row.what:50} {row.ratio:5.2f}x  (at most {row.limit}x; {times})")
    return int(any(row.ratio > row.limit for row in rows))


if __name__ == "__main__":
    sys.exit(main())
