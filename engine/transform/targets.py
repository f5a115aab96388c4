"""What the declarations say about a target's name, before the program runs."""

from __future__ import annotations

from bjdebug.engine.terms import Term, Var, term_variables
from bjdebug.engine.transform.goals import arguments_of
from bjdebug.engine.transform.matching import substitute
from bjdebug.engine.transform.program import Declaration, Program, Rule


def is_named_by_arguments(declarations: list[Declaration]) -> bool:
    """Whether every call is a target, under one name that is made of its arguments."""
    if len(declarations) != 1 or declarations[0].guard:
        return False
    args = arguments_of(declarations[0].pattern)
    parameters = {arg for arg in args if type(arg) is Var}
    return len(parameters) == len(args) and parameters.issuperset(term_variables(declarations[0].name))


def name_in_head(declarations: list[Declaration], head: Term | None) -> Term | None:
    """The name of a call that unifies with `head`, if every call is a target that its arguments name.

    Those arguments must be ground, so unifying them with the head cannot change the name.
    """
    if head is None or not is_named_by_arguments(declarations):
        return None
    values = dict(zip(term_variables(declarations[0].pattern), arguments_of(head), strict=False))
    return substitute(declarations[0].name, values)


def argument_variables(program: Program, rules: list[Rule], pattern: Term | None = None) -> list[Var]:
    """New variables for a most general head, named as the heads of `rules`, or `pattern`, name them."""
    heads = [arguments_of(head) for head in (*(rule.head for rule in rules), pattern) if head is not None]
    names: list[str] = []
    for at in range(len(heads[0])):
        written = (
            program.names.get(arg, "") for args in heads for arg in args[at : at + 1] if type(arg) is Var
        )
        usable = (name for each in written if (name := each.lstrip("_"))[:1].isupper() and name not in names)
        names.append(next(usable, f"Arg{at + 1}"))
    return [program.variable(name) for name in names]
