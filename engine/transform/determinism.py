"""The goals that are sure to leave no choicepoint, and so need no guard."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from bjdebug.engine.terms import Indicator
from bjdebug.engine.transform.constructs import GROUPING
from bjdebug.engine.transform.goals import Body, Goal, Role, walk
from bjdebug.engine.transform.program import Program

_BUILT_IN: Final[frozenset[Indicator]] = frozenset(
    (name, arity)
    for arity, names in enumerate(
        [
            "! true fail false nl halt flush_output",
            "var nonvar atom number atomic compound integer float callable ground is_list throw write writeq "
            "print write_canonical writeln nl tab put_char format asserta assertz retractall",
            "= \\= == \\== @< @> @=< @>= is =:= =\\= < > =< >= =.. copy_term term_variables subsumes_term "
            "unify_with_occurs_check atom_length atom_chars atom_codes char_code number_chars number_codes "
            "sort msort keysort memberchk succ write writeq format",
            "functor compare format",
        ]
    )
    for name in names.split()
)


def deterministic_predicates(program: Program) -> Callable[[Goal], bool]:
    """A test for a goal, not counting the choicepoints that are left by the goals inside it."""
    known = {indicator for indicator in _BUILT_IN if indicator not in program.procedures}

    def is_deterministic(goal: Goal) -> bool:
        if goal.inner:
            return goal.indicator not in GROUPING and goal.name != ";"
        return goal.indicator in known

    def leaves_none(body: Body) -> bool:
        return all(map(is_deterministic, walk(body, (Role.BRANCH, Role.CALLED))))

    single = {key: rules[0] for key, rules in program.procedures.items() if len(rules) == 1}
    single = {key: rule for key, rule in single.items() if key not in program.dynamic}
    while found := [key for key, rule in single.items() if key not in known and leaves_none(rule.body)]:
        known.update(found)
    return is_deterministic
