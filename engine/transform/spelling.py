"""The terms of one rule as text: as their author wrote them, where that is known."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import chain, count
from typing import Final, TypeAlias

from bjdebug.engine.syntax.operators import Operators
from bjdebug.engine.syntax.source import Span
from bjdebug.engine.syntax.spelling import quoted_atom
from bjdebug.engine.syntax.tokens import tokens
from bjdebug.engine.syntax.writer import format_term
from bjdebug.engine.terms import CONS, NIL, Struct, Term, Var, arguments, split_list
from bjdebug.engine.transform.goals import occurrences, variables_in
from bjdebug.engine.transform.program import Program, Rule

ARGUMENT: Final = 999
# Text, and line breaks. A break is the next line's indentation, counted from where the term starts.
Pieces: TypeAlias = list[str | int]


def portable_operators(operators: Operators) -> Operators:
    """The standard's operators that the program leaves as they are. Every operator's name gets brackets."""
    standard = Operators.standard(iso=True)
    table = Operators(
        {name: op for name, op in standard.prefix.items() if operators.prefix.get(name) == op},
        {name: op for name, op in standard.infix.items() if operators.infix.get(name) == op},
        {},
    )
    table.names = operators.names
    return table


class Speller:
    def __init__(self, program: Program, rule: Rule, operators: Operators) -> None:
        self._program = program
        self._operators = operators
        self._aliases = rule.aliases
        written = chain(occurrences([rule.head or ""]), variables_in(rule.body))
        self._names = _choose_names(program, Counter(self._aliases.get(each, each) for each in written))

    def place_of(self, term: Term | None) -> Span | None:
        return self._program.places.get(term) if type(term) is Struct else None

    def spell(self, term: Term, priority: int = ARGUMENT) -> Pieces:
        pieces: Pieces = []
        pending: list[str | tuple[Term, int]] = [(term, priority)]
        while pending:
            task = pending.pop()
            if isinstance(task, str):
                pieces.append(task)
                continue
            term, priority = task
            if type(term) is Struct and (place := self.place_of(term)):
                bracketed = self._priority(term, place) > priority
                pieces += ["(" * bracketed, *self._as_written(place), ")" * bracketed]
            elif arguments(term, CONS, 2):
                items, tail = split_list(term)
                pending += ["]"] if tail == NIL else ["]", (tail, ARGUMENT), "|"]
                pending += [*_separated(items), "["]
            elif type(term) is Struct and term.name not in self._operators.infix and term.name != "{}":
                pending += [")", *_separated(term.args), f"{quoted_atom(term.name)}("]
            else:
                pieces.append(self._formatted(term, priority))
        return pieces

    def _formatted(self, term: Term, priority: int) -> str:
        return format_term(
            term, self._operators, quoted=True, spacing=True, priority=priority, variable_name=self._name
        )

    def _name(self, variable: Var) -> str:
        return self._names.get(self._aliases.get(variable, variable)) or self._program.names.get(
            variable, "_"
        )

    def _priority(self, term: Struct, place: Span) -> int:
        if term.name in (CONS, "{}") or term.name not in self._operators.names:
            return 0
        table = self._program.operators
        candidates = [table.infix] if len(term.args) == 2 else [table.prefix, table.postfix]
        is_canonical = place.text.startswith(f"{term.name}(") and len(term.args) != 2
        found = [each[term.name].priority for each in candidates if term.name in each]
        return 0 if is_canonical else max(found, default=0)

    def _as_written(self, place: Span) -> Iterator[str | int]:
        """Only the names of variables and the indentation change. Quoted text may hold line breaks too."""
        source, position, end = place
        column = len(source.text[source.text.rfind("\n", 0, position) + 1 : position].expandtabs())
        for token in tokens(source.text, position):
            if token.start >= end:
                return
            first, *lines = source.text[position : token.start].split("\n")
            yield first.rstrip() if lines else first
            for line in lines:
                yield len(line.expandtabs()) - len(line.expandtabs().lstrip()) - column
                yield line.lstrip()
            variable = self._program.variables_at.get((source, token.start))
            yield source.text[token.start : token.end] if variable is None else self._name(variable)
            position = token.end


def _separated(terms: list[Term]) -> list[str | tuple[Term, int]]:
    """Last first, as a stack wants them."""
    return [task for term in reversed(terms) for task in (", ", (term, ARGUMENT))][1:]


def _choose_names(program: Program, counts: Counter[Var]) -> dict[Var, str]:
    """Names that draw no warning about singletons. The author's own come first."""
    names: dict[Var, str] = {}
    taken: set[str] = set()
    for variable in sorted(counts, key=program.invented.__contains__):
        name = program.names.get(variable, "_")
        if counts[variable] > 1:
            stem = name.lstrip("_")
            stem = stem if stem[:1].isupper() else f"V{stem}"
        elif name == "_" or variable in program.invented:
            names[variable] = "_"
            continue
        else:
            stem = name if name[0] == "_" else f"_{name}"
        candidates = (f"{stem}{number or ''}" for number in count())
        names[variable] = next(candidate for candidate in candidates if candidate not in taken)
        taken.add(names[variable])
    return names
