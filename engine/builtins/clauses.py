"""Adding, removing and inspecting clauses, under the logical update view."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from bjdebug.engine.builtins.registry import Choices, Effect, builtin, unify_each
from bjdebug.engine.clauses import NEVER, Clause, callable_indicator, make_clause, strip_module
from bjdebug.engine.errors import (
    domain_error,
    instantiation_error,
    permission_error,
    representation_error,
    type_error,
)
from bjdebug.engine.linker import is_provided
from bjdebug.engine.predicates import Predicate
from bjdebug.engine.protected import PROTECTED
from bjdebug.engine.templates import instantiate
from bjdebug.engine.terms import (
    CONS,
    NIL,
    Indicator,
    Struct,
    Term,
    Var,
    arguments,
    compound,
    indicator_term,
    is_cyclic,
)
from bjdebug.engine.unify import can_unify

if TYPE_CHECKING:
    from bjdebug.engine.machine import Machine

MAX_ARITY = 1 << 24


def _modifiable(machine: Machine, indicator: Indicator) -> Predicate | None:
    """The program's dynamic predicate, or None if it has no such predicate yet."""
    predicate = machine.runtime.database.predicates.get(indicator)
    if indicator in PROTECTED or (predicate and not predicate.dynamic and predicate.added):
        raise permission_error("modify", "static_procedure", indicator_term(*indicator))
    return predicate


def _add(machine: Machine, term: Term, at_end: bool) -> bool:
    database = machine.runtime.database
    clause = make_clause(term, database.shares_ground_terms)
    predicate = _modifiable(machine, clause.indicator)
    if predicate is None or not predicate.dynamic:
        database.declare_dynamic(*clause.indicator)
    database.add(clause, at_end)
    return True


@builtin("assert", 1, Effect.STATE)
@builtin("assertz", 1, Effect.STATE)
def assertz(machine: Machine, term: Term) -> bool:
    return _add(machine, term, at_end=True)


@builtin("asserta", 1, Effect.STATE)
def asserta(machine: Machine, term: Term) -> bool:
    return _add(machine, term, at_end=False)


def _matching(machine: Machine, predicate: Predicate, head: Term) -> Iterator[tuple[Clause, Term, Term]]:
    """The clauses visible now whose heads unify with `head`, each with a fresh head and body."""
    generation = machine.runtime.database.generation
    link = predicate.candidates(head.args if type(head) is Struct else [])
    while link is not None:
        clause = link.clause
        if clause.born <= generation < clause.died:
            env: list[Term] = [Var() for _ in clause.names]
            fresh = instantiate(clause.head, env)
            if can_unify(fresh, head):
                yield clause, fresh, instantiate(clause.body, env)
        link = link.next


@builtin("clause", 2, Effect.PURE)
def clause_of(machine: Machine, head: Term, body: Term) -> bool | Choices:
    head = strip_module(head)
    indicator = callable_indicator(head)
    if type(body) is not Var:
        callable_indicator(body)
    predicate = machine.runtime.database.predicates.get(indicator)
    if indicator in PROTECTED or (machine.runtime.iso and predicate and not predicate.dynamic):
        raise permission_error("access", "private_procedure", indicator_term(*indicator))
    if predicate is None:
        return False
    clauses = (compound(":-", *parts) for _, *parts in _matching(machine, predicate, head))
    return unify_each(machine, compound(":-", head, body), clauses)


@builtin("retract", 1, Effect.STATE)
def retract(machine: Machine, term: Term) -> bool | Choices:
    term = strip_module(term)
    head, body = arguments(term, ":-", 2) or (term, "true")
    head = strip_module(head)
    predicate = _modifiable(machine, callable_indicator(head))
    if predicate is None:
        return False

    def attempt(candidate: tuple[Clause, Term, Term]) -> bool:
        clause, fresh_head, fresh_body = candidate
        if not (machine.unify(head, fresh_head) and machine.unify(body, fresh_body)):
            return False
        machine.runtime.database.erase(predicate, clause)
        return True

    return Choices(attempt, _matching(machine, predicate, head))


@builtin("retractall", 1, Effect.STATE)
def retractall(machine: Machine, head: Term) -> bool:
    head = strip_module(head)
    indicator = callable_indicator(head)
    _modifiable(machine, indicator)
    predicate = machine.runtime.database.declare_dynamic(*indicator)
    for clause, _, _ in _matching(machine, predicate, head):
        machine.runtime.database.erase(predicate, clause)
    return True


def _indicator(term: Term) -> Indicator:
    term = strip_module(term)
    if type(term) is Var:
        raise instantiation_error()
    parts = arguments(term, "/", 2) or arguments(term, "//", 2)
    if parts is None:
        raise type_error("predicate_indicator", term)
    name, arity = strip_module(parts[0]), parts[1]
    if type(name) is Var or type(arity) is Var:
        raise instantiation_error()
    if type(name) is not str:
        raise type_error("atom", name)
    if type(arity) is not int:
        raise type_error("integer", arity)
    if arity < 0:
        raise domain_error("not_less_than_zero", arity)
    if arity > MAX_ARITY:
        raise representation_error("max_arity")
    return name, arity + (2 if arguments(term, "//", 2) else 0)


def _indicators(terms: Term) -> list[Indicator]:
    """From one indicator, a list of them or a sequence with commas."""
    if is_cyclic(terms):
        raise type_error("predicate_indicator", terms)
    found, pending = [], [terms]
    while pending:
        term = strip_module(pending.pop())
        if parts := arguments(term, ",", 2) or arguments(term, CONS, 2):
            pending += parts[::-1]
        elif term != NIL:
            found.append(_indicator(term))
    return found


@builtin("abolish", 1, Effect.STATE)
def abolish(machine: Machine, term: Term) -> bool:
    indicator = _indicator(term)
    if machine.runtime.iso or indicator in PROTECTED:
        _modifiable(machine, indicator)
    machine.runtime.database.abolish(indicator)
    return True


@builtin("abolish", 2, Effect.STATE)
def abolish_by_parts(machine: Machine, name: Term, arity: Term) -> bool:
    return abolish(machine, compound("/", name, arity))


@builtin("dynamic", 1, Effect.STATE)
def dynamic(machine: Machine, terms: Term) -> bool:
    for indicator in _indicators(terms):
        machine.runtime.database.declare_dynamic(*indicator)
    return True


@builtin("discontiguous", 1, Effect.STATE)
@builtin("multifile", 1, Effect.STATE)
def declare(machine: Machine, terms: Term) -> bool:
    for indicator in _indicators(terms):
        machine.runtime.database.define(*indicator)
    return True


def _general_head(name: str, arity: int) -> Term:
    return Struct(name, [Var() for _ in range(arity)]) if arity else name


def _current(machine: Machine) -> list[Indicator]:
    predicates = machine.runtime.database.predicates
    return [
        indicator
        for indicator, predicate in predicates.items()
        if predicate.dynamic or any(clause.died == NEVER for clause in predicate.clauses)
    ]


@builtin("current_predicate", 1, Effect.PURE)
def current_predicate(machine: Machine, term: Term) -> Choices:
    term = strip_module(term)
    if type(term) is not Var:
        parts = arguments(term, "/", 2)
        if parts is not None:
            term = compound("/", strip_module(parts[0]), parts[1])
        if (
            parts is None
            or type(strip_module(parts[0])) not in (Var, str)
            or type(parts[1]) not in (Var, int)
        ):
            raise type_error("predicate_indicator", term)
    candidates = [indicator_term(*indicator) for indicator in _current(machine)]
    return unify_each(machine, term, [each for each in candidates if can_unify(each, term)])


@builtin("current_predicate", 2, Effect.PURE)
def current_predicate_by_head(machine: Machine, name: Term, head: Term) -> Choices:
    wanted = compound("-", name, strip_module(head))
    candidates = [compound("-", indicator[0], _general_head(*indicator)) for indicator in _current(machine)]
    return unify_each(machine, wanted, [each for each in candidates if can_unify(each, wanted)])


def _properties(machine: Machine, indicator: Indicator) -> list[Term]:
    from bjdebug.engine.library.files import exported_indicators

    predicate = machine.runtime.database.predicates.get(indicator)
    if predicate is not None:
        count = compound("number_of_clauses", len(predicate.living()))
        return ["defined", "visible", "interpreted", "dynamic" if predicate.dynamic else "static", count]
    if not is_provided(indicator):
        return []
    if indicator in exported_indicators() and indicator not in PROTECTED:
        # A meta-interpreter can't get at the clauses, so it must treat these as built in too.
        origin = compound("imported_from", exported_indicators()[indicator])
        return ["defined", "visible", "static", "built_in", origin]
    return ["defined", "visible", "static", "built_in", "system"]


@builtin("predicate_property", 2, Effect.PURE)
def predicate_property(machine: Machine, head: Term, wanted: Term) -> Choices:
    head = strip_module(head)
    indicators = _current(machine) if type(head) is Var else [callable_indicator(head)]
    candidates = [
        compound("-", _general_head(*indicator), each)
        for indicator in indicators
        for each in _properties(machine, indicator)
        if can_unify(each, wanted)
    ]
    return unify_each(machine, compound("-", head, wanted), candidates)


@builtin("backjump_target", 2, Effect.FILES)
@builtin("backjump_target", 3, Effect.FILES)
def backjump_target(machine: Machine, pattern: Term, name: Term, guard: Term = "true") -> bool:
    """A declaration. Like loading a file, it can't be taken back, so exploring stops at it."""
    machine.runtime.database.declare_target(pattern, name, guard)
    return True
