"""Terms as text for reports: answers and balls."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from bjdebug.engine.runtime import Runtime
from bjdebug.engine.syntax.writer import format_term
from bjdebug.engine.terms import Term, Var, deref


class Answer(NamedTuple):
    """`bindings` has each variable's writeq text; `text` is for people: `X = f(Y), Z = 1`, or `true`."""

    bindings: dict[str, str]
    text: str


class TermWriter:
    """writeq, with variables numbered `_G1`, `_G2`... across all that it writes, unless they have `names`."""

    def __init__(self, runtime: Runtime, names: dict[Var, str] | None = None) -> None:
        self._runtime = runtime
        self._names = names or {}
        self._numbered = 0

    def __call__(self, term: Term, priority: int = 1200) -> str:
        return format_term(
            term,
            self._runtime.operators,
            quoted=True,
            numbervars=True,
            priority=priority,
            variable_name=self._name,
            iso=self._runtime.iso,
        )

    def _name(self, variable: Var) -> str:
        if variable not in self._names:
            self._numbered += 1
            self._names[variable] = f"_G{self._numbered}"
        return self._names[variable]


def shown_variables(names: Iterable[str], values: Iterable[Term]) -> dict[str, Term]:
    return {name: value for name, value in zip(names, values, strict=True) if name and name[0] != "_"}


def describe_answer(runtime: Runtime, variables: dict[str, Term]) -> Answer:
    owners: dict[Var, str] = {}
    for name, value in variables.items():
        if type(unbound := deref(value)) is Var:
            owners.setdefault(unbound, name)
    for_programs, for_people = TermWriter(runtime), TermWriter(runtime, owners)
    equations = [
        f"{name} = {text}" for name, value in variables.items() if (text := for_people(value, 699)) != name
    ]
    return Answer(
        {name: for_programs(value) for name, value in variables.items()}, ", ".join(equations) or "true"
    )
