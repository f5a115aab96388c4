"""The steps of bagof/3, setof/3, distinct/2 and findnsols/4 that do not run a goal."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING

from bjdebug.engine.builtins.checks import need_compound, need_list, need_partial_list
from bjdebug.engine.builtins.registry import Choices, Effect, builtin
from bjdebug.engine.copying import copy_term, variant_key
from bjdebug.engine.errors import type_error
from bjdebug.engine.order import are_variants, sort_key, sort_terms
from bjdebug.engine.terms import CONS, NIL, Struct, Term, compound, deref, make_list, term_variables

if TYPE_CHECKING:
    from bjdebug.engine.machine import Machine


def _strip_quantifiers(goal: Term) -> tuple[list[Term], Term]:
    """The terms on the left of each `^`, and the goal under them and under any module."""
    quantified: list[Term] = []
    seen: set[Struct] = set()
    while type(goal) is Struct and goal.name in ("^", ":") and len(goal.args) == 2:
        if goal in seen:
            raise type_error("callable", goal)
        seen.add(goal)
        quantified.append(goal.args[0])
        goal = deref(goal.args[1])
    return quantified, goal


@builtin("$unquantified", 2, Effect.PURE)
def unquantified(machine: Machine, goal: Term, inner: Term) -> bool:
    return machine.unify(inner, _strip_quantifiers(goal)[1])


@builtin("$free_variables", 5, Effect.PURE)
def free_variables(machine: Machine, template: Term, goal: Term, bag: Term, inner: Term, free: Term) -> bool:
    if machine.runtime.iso:
        need_partial_list(bag)
    quantified, stripped = _strip_quantifiers(goal)
    bound = set(term_variables(Struct("bound", [template, *quantified])))
    witness = make_list([var for var in term_variables(stripped) if var not in bound])
    return machine.unify(inner, stripped) and machine.unify(free, witness)


@builtin("$bag", 4, Effect.PURE)
def each_bag(machine: Machine, kind: Term, solutions: Term, free: Term, bag: Term) -> Choices:
    """One solution for each group of `Witness-Instance` pairs whose witnesses are variants."""
    iso = machine.runtime.iso
    groups: dict[Hashable, list[list[Term]]] = {}
    for solution in need_list(solutions):
        pair = need_compound(solution).args
        groups.setdefault(variant_key(pair[0]), []).append(pair)

    def attempt(group: list[list[Term]]) -> bool:
        if not all(machine.unify(free, witness) for witness, _ in group):
            return False
        instances = [deref(instance) for _, instance in group]
        if kind == "set":
            instances = sort_terms(instances, instances, iso, unique=True)
        return machine.unify(bag, make_list(instances))

    return Choices(attempt, sorted(groups.values(), key=lambda group: sort_key(group[0][0], iso)))


@builtin("$is_new", 2, Effect.STATE)
def is_new(machine: Machine, seen: Term, term: Term) -> bool:
    """Adds `term` to `seen`, which starts as `seen([])`, unless a variant of it is there.

    The set is a term, so that it is freed with its goal: a search tree that hashing keeps shallow.
    """
    code = hash(variant_key(term))
    parent, place = need_compound(seen), 0
    while type(node := parent.args[place]) is Struct:
        node_code, member = node.args[:2]
        assert type(node_code) is int
        if node_code == code and are_variants(member, term):
            return False
        parent, place = node, 2 if code < node_code else 3
    machine.set_argument(parent, place, compound("node", code, copy_term(term), NIL, NIL), False)
    return True


@builtin("$push", 2, Effect.STATE)
def push(machine: Machine, stack: Term, term: Term) -> bool:
    """Puts a copy of `term` in front of the list in the first argument of `stack`, to outlast failure."""
    holder = need_compound(stack)
    machine.set_argument(holder, 0, Struct(CONS, [copy_term(term), holder.args[0]]), False)
    return True
