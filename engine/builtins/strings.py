"""The predicates that only SWI-Prolog's strings have."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from bjdebug.engine.builtins.checks import need_integer, need_list, need_natural, need_room
from bjdebug.engine.builtins.registry import Choices, Effect, builtin
from bjdebug.engine.builtins.texts import any_text, join_texts
from bjdebug.engine.errors import domain_error, type_error
from bjdebug.engine.terms import String, Term, Var, compound, make_list

if TYPE_CHECKING:
    from bjdebug.engine.machine import Machine


@builtin("string_length", 2, Effect.PURE)
def string_length(machine: Machine, string: Term, length: Term) -> bool:
    return machine.unify(length, len(any_text(machine, string)))


@builtin("string_code", 3, Effect.PURE)
def string_code(machine: Machine, index: Term, string: Term, code: Term) -> bool | Choices:
    text = any_text(machine, string)
    if type(index) is Var:
        return Choices(
            lambda at: machine.unify(index, at + 1) and machine.unify(code, ord(text[at])), range(len(text))
        )
    position = need_natural(index)
    return 0 < position <= len(text) and machine.unify(code, ord(text[position - 1]))


@builtin("get_string_code", 3, Effect.PURE)
def get_string_code(machine: Machine, index: Term, string: Term, code: Term) -> bool:
    text, position = any_text(machine, string), need_integer(index)
    if not 0 < position <= len(text):
        raise domain_error(compound("range", 1, len(text)), index)
    return machine.unify(code, ord(text[position - 1]))


@builtin("split_string", 4, Effect.PURE)
def split_string(machine: Machine, string: Term, separators: Term, padding: Term, fields: Term) -> bool:
    if type(string) is int or type(string) is float:
        raise type_error("text", string)
    text, cuts, pad = (any_text(machine, term) for term in (string, separators, padding))
    need_room(machine, sum(map(text.count, set(cuts))))
    return machine.unify(fields, make_list(map(String, _fields(text.strip(pad), cuts, pad))))


def _fields(text: str, separators: str, pad: str) -> Iterator[str]:
    """Padding goes first, so a run of separators that are also padding counts as one."""
    skip = f"[{re.escape(pad)}]*" if pad else ""
    field = re.compile(f"{skip}([^{re.escape(separators)}]*)" if separators else "(.*)", re.DOTALL)
    start = 0
    while start <= len(text) and (found := field.match(text, start)):
        yield found[1].rstrip(pad)
        start = found.end() + 1


@builtin("string_lines", 2, Effect.PURE)
def string_lines(machine: Machine, string: Term, lines: Term) -> bool:
    if type(string) is Var:
        texts = [any_text(machine, line) + "\n" for line in need_list(lines)]
        return machine.unify(string, String(join_texts(machine, texts)))
    texts = any_text(machine, string).split("\n")
    return machine.unify(lines, make_list(map(String, texts if texts[-1] else texts[:-1])))
