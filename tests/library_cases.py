"""The tables in engine/library_cases: a query on each line, then what SWI-Prolog makes of it.

After adding queries, `python -m tests.library_cases` asks SWI-Prolog for every expected value.
"""

from pathlib import Path

from tests.oracles import run_swipl

FOLDER = Path(__file__).parent / "engine" / "library_cases"
HARNESS = (FOLDER / "harness.pl").read_text(encoding="utf-8")
TABLES = sorted(FOLDER.glob("*.txt"))
ARROW = "  ==>  "
END = "<<end>>"


def cases(table):
    """Pairs of query and expected value."""
    return [line.partition(ARROW)[::2] for line in table.read_text(encoding="utf-8").splitlines()]


def show(query):
    """A goal that writes the query's output and answers."""
    escaped = query.replace("\\", "\\\\").replace('"', '\\"')
    return f'with_output_to(string(Text), show("{escaped}")), write(Text)'


def on_one_line(text):
    return text.replace("\n", "⏎").replace("\t", "⇥")


def ask_swipl(queries):
    imports = ":- use_module(library(dcg/basics)).\n:- use_module(library(dcg/high_order)).\n"
    clauses = "".join(f"case :- {show(query)}.\n" for query in queries)
    written = run_swipl(imports + HARNESS + clauses, f"forall(case, write('{END}'))")
    return [on_one_line(text) for text in written.split(END)[:-1]]


if __name__ == "__main__":
    for table in TABLES:
        queries = [query for query, _ in cases(table)]
        lines = [f"{query}{ARROW}{value}\n" for query, value in zip(queries, ask_swipl(queries), strict=True)]
        table.write_text("".join(lines), encoding="utf-8")
