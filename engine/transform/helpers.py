"""The few predicates that the output brings along, under names that the program does not use."""

from __future__ import annotations

import os
import re
from collections.abc import Container
from functools import cache
from itertools import count
from typing import Final

from bjdebug.engine.terms import Struct, Term
from bjdebug.engine.transform.goals import Body, Goal, make

_PREFIX: Final = "bj_"
_NAME: Final = re.compile(rf"\b{_PREFIX}(\w+)")


@cache
def _definitions() -> dict[str, str]:
    """Each paragraph of helpers.pl, under the first helper that it names."""
    with open(os.path.join(os.path.dirname(__file__), "helpers.pl"), encoding="utf-8") as file:
        paragraphs = file.read().strip().split("\n\n")
    return {_NAME.findall(paragraph)[0]: paragraph for paragraph in paragraphs}


class Helpers:
    def __init__(self, atoms: set[str]) -> None:
        prefixes = (_PREFIX if number == 1 else f"bj{number}_" for number in count(1))
        self.prefix = next(prefix for prefix in prefixes if not any(prefix in atom for atom in atoms))
        self.ball_name = f"{self.prefix}ball"
        self._used: set[str] = set()
        self._taken = {name for text in _definitions().values() for name in _NAME.findall(text)}

    def goal(self, name: str, *args: Term | Body) -> Goal:
        """A call of the helper `name`, which the output will now define."""
        pending = [name]
        while pending:
            if (each := pending.pop()) not in self._used:
                self._used.add(each)
                pending += _NAME.findall(_definitions().get(each, ""))
        return make(self.prefix + name, *args)

    def ball(self, name: Term) -> Term:
        return Struct(self.ball_name, [name])

    def new_name(self, stem: str) -> str:
        """A predicate name that nothing else has, at any arity."""
        names = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        return self.prefix + name

    @property
    def used(self) -> Container[str]:
        return self._used

    def definitions(self) -> list[str]:
        texts = (text for name, text in _definitions().items() if name in self._used)
        return [_NAME.sub(rf"{self.prefix}\1", text) for text in texts]
