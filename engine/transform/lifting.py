"""Gives a predicate of its own to a goal that an approach could not rewrite where it stands."""

from __future__ import annotations

from dataclasses import replace
from typing import Final

from bjdebug.engine.terms import NIL, Term, Var, make_list, term_variables
from bjdebug.engine.transform.constructs import GROUPING, extended, read_body
from bjdebug.engine.transform.goals import Body, Goal, callable_term, make, variables_in, walk
from bjdebug.engine.transform.program import Rule
from bjdebug.engine.transform.rewriter import Rewriter

# How many arguments after the lists are an accumulator.
_LOOPS: Final = {"maplist": 0, "foldl": 2}


def lift_goals(rewriter: Rewriter) -> None:
    """Analyses the program again if it changed anything."""
    pending = list(rewriter.program.rules())
    known = len(rewriter.program.procedures)
    while pending:
        rule = pending.pop()
        for goal in walk(rule.body):
            if not (goal.jumps or goal.opens or goal.inner):
                continue
            if goal.name in _LOOPS and goal.closures and type(goal.closures[0]) is not Var:
                _unroll(rewriter, rule, goal)
            elif goal.indicator in GROUPING and goal.inner:
                pending += _name_grouped_goal(rewriter, rule, goal)
    if len(rewriter.program.procedures) > known:
        rewriter.analyse()


def _unroll(rewriter: Rewriter, owner: Rule, loop: Goal) -> None:
    """The library's own clauses cannot be rewritten, so the loop is spelt out."""
    program, closure = rewriter.program, loop.args[0]
    name = rewriter.helpers.new_name(f"{loop.name}_{getattr(loop.closures[0], 'name', '')}")
    fixed: list[Term] = [*term_variables(closure)]
    letters = "XYZUVW"[: len(loop.args) - 1 - _LOOPS[loop.name]]
    items: list[Term] = [program.variable(letter) for letter in letters]
    tails: list[Term] = [program.variable(f"{letter}s") for letter in letters]
    states: list[Term] = [
        program.variable(each) for each in ("State0", "State1", "State") if _LOOPS[loop.name]
    ]
    lists = [make_list([item], tail) for item, tail in zip(items, tails, strict=True)]
    ignored = [Var() for _ in fixed]
    base = callable_term(name, [*(NIL for _ in letters), *states[2:], *states[2:], *ignored])
    step = read_body(
        extended(closure, [*items, *states[:2]]) or "", None, loop.span or owner.span, program.procedures
    )
    again = make(name, *tails, *states[1:], *fixed)
    again.span = loop.span
    head = callable_term(name, [*lists, *states[::2], *fixed])
    rewriter.add_predicate(owner, (base, []), (head, [*step, again]))
    loop.name, loop.args, loop.term, loop.closures = name, [*loop.args[1:], *fixed], None, []


def _name_grouped_goal(rewriter: Rewriter, owner: Rule, grouping: Goal) -> list[Rule]:
    """Solutions are grouped by the goal's free variables, which rewriting must neither add to nor hide."""
    holder, at = grouping, GROUPING[grouping.indicator]
    while len(holder.inner[at]) == 1 and holder.inner[at][0].indicator == ("^", 2):
        holder, at = holder.inner[at][0], 1
    body: Body = holder.inner[at]
    if not any(goal.jumps or goal.opens for goal in body) or (len(body) == 1 and not body[0].inner):
        return []
    name, variables = rewriter.new_name_for(owner, "goal"), dict.fromkeys(variables_in(body))
    holder.inner[at] = [replace(make(name, *variables), span=body[0].span)]
    return rewriter.add_predicate(owner, (callable_term(name, variables), body))
