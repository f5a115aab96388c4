"""Generated terms and texts for the reader and writer, and a spelling that every Prolog reads alike."""

import math

from bjdebug.engine.syntax.operators import Operators
from bjdebug.engine.terms import CONS, NIL, String, Struct, Var, make_list

EXTRA_OPERATORS = [
    (200, "xf", "done"), (300, "yf", "++"), (700, "fx", "~"), (650, "fy", "neg"), (660, "yfx", "&"),
    (999, "xfy", "and"), (1000, "xfx", "or"), (400, "xfx", "a b"),
]  # fmt: skip
DECLARATIONS = ", ".join(f"op({level}, {kind}, '{name}')" for level, kind, name in EXTRA_OPERATORS)

PREFIX = ["-", "-", "+", "\\", "\\+", ":-", "?-", "~", "neg", "done", "++", "f", "{}"]
INFIX = [
    "-", "+", "*", "^", "**", "=", ":-", ",", ";", "->", ":", "is", "mod", "/", "<", "&", "and", "or", "a b",
    "f",
]  # fmt: skip
ATOMS = ["a", "b1", "A", "", "[]", "{}", "!", "|", "it's", "\n", "\\", "/*", "#", "%", "a.b", "_"]
NUMBERS = [0, 1, -1, 42, -7, 1.5, -2.5, 0.0]


def operators(iso=False):
    table = Operators.standard(iso)
    for definition in EXTRA_OPERATORS:
        table = table.with_operator(*definition)
    return table


def random_term(random, depth):
    """Mostly operators, with operators and negative numbers as their operands."""
    draw = random.random()
    if depth == 0 or draw < 0.2:
        return random.choice(random.choice([ATOMS, ["a"], NUMBERS, NUMBERS, PREFIX, INFIX]))
    args = [random_term(random, depth - 1) for _ in range(2)]
    if draw < 0.5:
        return Struct(random.choice(PREFIX), args[:1])
    if draw < 0.9:
        return Struct(random.choice(INFIX), args)
    return make_list(args) if draw < 0.95 else Struct(CONS, args)


def plain_text(term):
    """No operators, and every atom in quotes. It shares no code with the writer."""
    if type(term) is Struct:
        args = [plain_text(arg) for arg in term.args]
        return f"[{'|'.join(args)}]" if term.name == CONS else f"{plain_text(term.name)}({','.join(args)})"
    if type(term) is not str:
        return repr(term)
    escaped = term.replace("\\", "\\\\").replace("'", "''").replace("\n", "\\n")
    return term if term == NIL else f"'{escaped}'"


def shape(term, numbers=None):
    """Nested tuples that are equal just when the terms are variants."""
    numbers = {} if numbers is None else numbers
    if type(term) is Struct:
        return (term.name, *[shape(arg, numbers) for arg in term.args])
    if type(term) is Var:
        return Var, numbers.setdefault(term, len(numbers))
    if type(term) is float:
        return float, "nan" if math.isnan(term) else term.hex()
    return (String, term.text) if type(term) is String else term
