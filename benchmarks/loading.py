"""Start-up and loading beside Lark, as ratios of CPU time: `python -m benchmarks.loading`."""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from bjdebug.engine.syntax.tokens import GRAMMAR_PATH

FACTS = 100_000
BJDEBUG = "import sys; from bjdebug.tui.cli.main import main; sys.exit(main())"
LEX = """import sys, lark
lexer = lark.Lark(open(sys.argv[1], encoding="utf-8").read(), parser=None, lexer="basic")
for token in lexer.lex(open(sys.argv[2], encoding="utf-8").read()): pass
"""


def cpu_seconds(folder, arguments):
    # Every command gets bytecode, as after an install, and it stays out of the checkout.
    env = {**os.environ, "PYTHONPYCACHEPREFIX": str(folder / "bytecode"), "PYTHONDONTWRITEBYTECODE": ""}
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, "-c", *arguments], env=env, stdout=subprocess.DEVNULL, check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def best_times(folder, commands, rounds):
    """The commands take turns, so that a busy spell of the machine slows them alike."""
    times = [[cpu_seconds(folder, command) for command in commands] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def commands_for(folder, count):
    """Loading `count` facts, and only lexing them."""
    path = folder / f"facts{count}.pl"
    path.write_text(
        "".join(f"edge(n{n}, n{n * 7 % 1000}, {n % 97}, 'L {n % 50}', [a,b]).\n" for n in range(count))
    )
    return [[BJDEBUG, "run", path, "true"], [LEX, GRAMMAR_PATH, path]]


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        start, lexer_start, peer = best_times(folder, [*commands_for(folder, 1), ["import lark"]], 15)
        commands = [*commands_for(folder, FACTS), commands_for(folder, FACTS // 10)[0]]
        load, lex, tenth = best_times(folder, commands, 3)
    rows = [
        ("`bjdebug run` of `true`, against `import lark`", start, peer, 2.5),
        (f"Loading {FACTS:,} facts, against Lark's lexer", load - start, lex - lexer_start, 4),
        (f"Loading {FACTS:,} facts, against a tenth of them", load - start, tenth - start, 13),
    ]
    for what, ours, other, limit in rows:
        print(f"{what:50} {ours / other:5.2f}x  (at most {limit}x; {ours:.3f} s against {other:.3f} s)")
    return int(any(ours / other > limit for _, ours, other, limit in rows))


if __name__ == "__main__":
    sys.exit(main())
