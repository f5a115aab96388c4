"""The operator table."""

from __future__ import annotations

from functools import cache
from typing import Final, NamedTuple


class Operator(NamedTuple):
    priority: int
    type: str

    @property
    def left(self) -> int:
        """The highest priority that its left operand may have."""
        return self.priority - (self.type[0] == "x")

    @property
    def right(self) -> int:
        return self.priority - (self.type[-1] == "x")


_COMMON: Final = (
    (1200, "xfx", ":- -->"),
    (1200, "fx", ":- ?-"),
    (1105, "xfy", "|"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+"),
    (700, "xfx", "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >="),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/"),
    (400, "yfx", "* / // rem mod div << >>"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
)
_SWI_ONLY: Final = (
    (1200, "xfx", "=>"),
    (1150, "fx", "dynamic discontiguous initialization meta_predicate module_transparent multifile"),
    (1150, "fx", "public table thread_initialization thread_local volatile"),
    (800, "xfx", ":="),
    (700, "xfx", "=@= \\=@= as >:< :<"),
    (400, "yfx", "rdiv xor"),
    (1, "fx", "$"),
)


class Operators:
    """An immutable table: never change its dictionaries."""

    __slots__ = ("infix", "names", "postfix", "prefix")

    def __init__(
        self, prefix: dict[str, Operator], infix: dict[str, Operator], postfix: dict[str, Operator]
    ) -> None:
        self.prefix = prefix
        self.infix = infix
        self.postfix = postfix
        self.names = frozenset((*prefix, *infix, *postfix))

    @staticmethod
    @cache
    def standard(iso: bool = False) -> Operators:
        """SWI-Prolog's table, or the standard's with `:`, `|` and `*->`."""
        prefix: dict[str, Operator] = {}
        infix: dict[str, Operator] = {}
        for priority, type, names in _COMMON if iso else _COMMON + _SWI_ONLY:
            table = prefix if len(type) == 2 else infix
            table.update(dict.fromkeys(names.split(), Operator(priority, type)))
        return Operators(prefix, infix, {})

    def with_operator(self, priority: int, type: str, name: str) -> Operators:
        """A table with this definition too. Priority 0 removes the definition of that class."""
        prefix, infix, postfix = dict(self.prefix), dict(self.infix), dict(self.postfix)
        table = infix if len(type) == 3 else prefix if type[0] == "f" else postfix
        if priority:
            table[name] = Operator(priority, type)
        else:
            table.pop(name, None)
        return Operators(prefix, infix, postfix)
