"""For Approach 2: the targets that each goal leads to, where the goal's own arguments show their names."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Final, NamedTuple

from bjdebug.engine.copying import copy_term, variant_key
from bjdebug.engine.terms import Indicator, Struct, Term, Var, term_variables
from bjdebug.engine.transform.goals import Goal, Role, arguments_of, callable_term, walk
from bjdebug.engine.transform.matching import identical, instance_of, substitute
from bjdebug.engine.transform.program import Program, Rule
from bjdebug.engine.transform.targets import name_in_head

_LASTING: Final = (Role.BRANCH, Role.CALLED, Role.FIRST)


class Lead(NamedTuple):
    """`term` is the name of a target if it `is_name`, and otherwise the call to work the name out from."""

    target: Indicator
    term: Term
    is_name: bool
    # Whether the goal is that very call, and not one that may make it.
    is_certain: bool = True
    # The predicates on the way there. Going round a recursion could make up names for ever.
    path: frozenset[Indicator] = frozenset()

    def possible(self) -> Lead:
        return self._replace(is_certain=False)


# For each predicate: a head, and a lead in the variables of that head.
_Summaries = dict[Indicator, dict[Hashable, tuple[Term, Lead]]]


def find_leads(program: Program) -> dict[Goal, list[Lead]]:
    summaries = _summarise(program)
    leads: dict[Goal, list[Lead]] = {}
    for goal in program.goals():
        if goal.opens:
            found = leads[goal] = []
            for lead in _leads(program, summaries, goal):
                if not any(
                    each.is_name == lead.is_name and identical(each.term, lead.term) for each in found
                ):
                    found.append(lead)
    return leads


def _leads(program: Program, summaries: _Summaries, outer: Goal) -> Iterator[Lead]:
    for goal in walk([outer], _LASTING):
        if goal.indicator not in program.procedures:
            continue
        call = callable_term(goal.name, goal.args)
        if declarations := program.declarations.get(goal.indicator):
            name = name_in_head(declarations, call)
            yield Lead(goal.indicator, call if name is None else name, name is not None, goal is outer)
        for head, lead in summaries[goal.indicator].values():
            if (values := instance_of(head, call)) is not None:
                yield lead._replace(term=substitute(lead.term, values))


def _summarise(program: Program) -> _Summaries:
    summaries: _Summaries = defaultdict(dict)
    rules = [rule for rule in program.rules() if any(goal.opens for goal in rule.body)]
    grew = True
    while grew:
        grew = False
        for rule in rules:
            if (indicator := rule.indicator) is None:
                continue
            for lead in [lead for goal in rule.body for lead in _leads(program, summaries, goal)]:
                if indicator in lead.path or lead.target == indicator or not (pair := _in_head(rule, lead)):
                    continue
                if (key := (lead.is_name, variant_key(pair))) not in summaries[indicator]:
                    passed = lead.possible()._replace(term=pair.args[1], path=lead.path | {indicator})
                    summaries[indicator][key], grew = (pair.args[0], passed), True
    return summaries


def _in_head(rule: Rule, lead: Lead) -> Struct | None:
    """A fresh `Head-Term`, in which the head keeps only the arguments that bear on the lead's term."""
    assert rule.head is not None
    needed = set(term_variables(lead.term))
    if lead.is_name and not needed <= set(term_variables(rule.head)):
        return None
    args = [arg if needed & set(term_variables(arg)) else Var() for arg in arguments_of(rule.head)]
    head = callable_term(getattr(rule.head, "name", str(rule.head)), args)
    pair = copy_term(Struct("-", [head, lead.term]))
    assert type(pair) is Struct
    return pair
