"""Python functions made to measure for clause heads, goal arguments and built-in calls.

The generated text depends only on a term's shape. Atoms, numbers and names are passed in a table, so
program text never becomes Python text, and terms of one shape share one compilation.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial
from itertools import islice
from typing import Any, Final

from bjdebug.engine.clauses import Clause, Match
from bjdebug.engine.templates import Env, Pattern, Slot, Template, arguments_of, instantiate, template_parts
from bjdebug.engine.terms import Struct, Term, Var, deref
from bjdebug.engine.trail import Trail
from bjdebug.engine.unify import unify

# Larger terms are walked instead: Python's compiler is slow on them, and limits nesting.
MAX_PARTS: Final = 60
MAX_SLOTS: Final = 200

_GLOBALS: Final = {"Var": Var, "Struct": Struct, "unify": unify, "deref": deref}


class Function:
    """One generated function under construction."""

    def __init__(self, parameters: str) -> None:
        self._parameters = parameters
        self._lines: list[str] = []
        self._constants: list[object] = []
        self._locals = 0

    def constant(self, value: object) -> str:
        self._constants.append(value)
        return f"k{len(self._constants) - 1}"

    def local(self) -> str:
        self._locals += 1
        return f"t{self._locals}"

    def emit(self, indent: int, *lines: str) -> None:
        self._lines += [" " * (indent + 2) + line for line in lines]

    def term(self, template: Template, slot_format: str = "env[{}]") -> str:
        """An expression that builds `template`."""
        if type(template) is Slot:
            return slot_format.format(template.index)
        if type(template) is Pattern:
            args = ", ".join([self.term(arg, slot_format) for arg in template.args])
            return f"Struct({self.constant(template.name)}, [{args}])"
        return self.constant(template)

    def finish(self) -> Any:
        table = ", ".join([f"k{i}" for i in range(len(self._constants))])
        lines = [
            f"def make({table}):",
            f" def generated({self._parameters}):",
            *self._lines,
            " return generated",
        ]
        return _compiled("\n".join(lines))(*self._constants)


@lru_cache(maxsize=4096)
def _compiled(text: str) -> Any:
    namespace: dict[str, Any] = {}
    exec(compile(text, "<generated>", "exec"), _GLOBALS, namespace)
    return namespace["make"]


def is_small(templates: list[Template]) -> bool:
    return next(islice(template_parts(Pattern("", templates)), MAX_PARTS, None), None) is None


def compile_arguments(templates: list[Template]) -> Callable[[Env], list[Term]]:
    if not is_small(templates):
        return lambda env: [instantiate(template, env) for template in templates]
    function = Function("env")
    function.emit(0, f"return [{', '.join(map(function.term, templates))}]")
    build: Callable[[Env], list[Term]] = function.finish()
    return build


def compile_head(clause: Clause) -> Match:
    templates, size = arguments_of(clause.head), len(clause.names)
    if not size or size > MAX_SLOTS or not is_small(templates):
        clause.match = match = partial(_match_by_walking, templates, size)
        return match
    head = _HeadCompiler()
    head.match_all("args", templates, 0)
    slots = [f"v{i}" if i in head.assigned else "Var()" for i in range(size)]
    head.function.emit(0, f"return [{', '.join(slots)}]")
    generated: Match = head.function.finish()
    clause.match = generated
    return generated


def _match_by_walking(templates: list[Template], size: int, args: list[Term], trail: Trail) -> Env | None:
    env: Env = [Var() for _ in range(size)] if size else []
    for index, template in enumerate(templates):
        if not unify(args[index], instantiate(template, env), trail):
            return None
    return env


class _HeadCompiler:
    """Slot `i` lives in the local `v<i>`. It takes the caller's term undereferenced, which keeps the
    chain of bindings that the debugger follows."""

    def __init__(self) -> None:
        self.function = Function("args, trail")
        self.assigned: set[int] = set()

    def match_all(self, source: str, templates: list[Template], indent: int) -> None:
        if not templates:
            return
        names = [self.function.local() for _ in templates]
        self.function.emit(indent, f"{', '.join(names)}, = {source}")
        for name, template in zip(names, templates, strict=True):
            self._match(name, template, indent)

    def _match(self, name: str, template: Template, indent: int) -> None:
        emit, constant = self.function.emit, self.function.constant
        if type(template) is Slot and template.index not in self.assigned:
            self.assigned.add(template.index)
            emit(indent, f"v{template.index} = {name}")
        elif type(template) is Pattern:
            inside = {part.index for part in template_parts(template) if type(part) is Slot}
            fresh = [f"v{i} = Var()" for i in sorted(inside - self.assigned)]
            self._bind_or_else(name, fresh, self.function.term(template, "v{}"), indent)
            differs = f"{name}.name != {constant(template.name)} or len({name}.args) != {len(template.args)}"
            emit(indent + 1, f"if type({name}) is not Struct or {differs}: return None")
            self.match_all(f"{name}.args", template.args, indent + 1)
        elif type(template) is str or type(template) is int:
            value = constant(template)
            self._bind_or_else(name, [], value, indent)
            also_a_float = f" or type({name}) is not int" if type(template) is int else ""
            emit(indent + 1, f"if {name} != {value}{also_a_float}: return None")
        else:
            emit(indent, f"if not unify({name}, {self.function.term(template, 'v{}')}, trail): return None")

    def _bind_or_else(self, name: str, preparation: list[str], value: str, indent: int) -> None:
        """Binds `name` if it is a variable, and opens the block for when it is not."""
        emit = self.function.emit
        emit(indent, f"while type({name}) is Var:", f" if {name}.ref is None:")
        emit(indent + 2, *preparation, f"{name}.ref = {value}", f"trail.append({name})", "break")
        emit(indent, f" {name} = {name}.ref", "else:")
