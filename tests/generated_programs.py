"""Random Prolog programs that always terminate, for comparing one way of running them with another.

A predicate calls only later ones. No cyclic term can arise, because variables have sorts: `A`, `B` and
`C` hold constants, `S` and `T` hold a compound of those, and `LV1` and its like hold a list of solutions.
"""

import random
from enum import Flag, auto
from typing import NamedTuple


class Feature(Flag):
    """What a program may use beside calls, conjunction, disjunction, `=`, `member/2` and `between/3`."""

    NONE = 0
    JUMPS = auto()  # throw/1, and catch/3 with `fail` for a recovery
    RECOVERIES = auto()  # any goal as a recovery, and rethrowing
    CUT = auto()
    CONDITIONS = auto()  # if-then-else, negation, once/1 and tests such as var/1
    SOFT_CUT = auto()
    CALLS = auto()  # call/N, goals built at run time, maplist/2
    ALL_SOLUTIONS = auto()  # findall/3, forall/2
    ERRORS = auto()  # arithmetic on whatever a variable holds
    OUTPUT = auto()
    DATABASE = auto()
    BOUND_CATCHERS = auto()  # a catcher may share variables with its goal: GNU Prolog is the oracle
    SETARG = auto()
    COROUTINES = auto()  # not in GNU Prolog
    CLEANUP = auto()  # when it runs depends on indexing, so no other Prolog is an oracle
    NATIVE_JUMPS = auto()  # in no other Prolog


PURE_WITH_JUMPS = Feature.JUMPS
CONTROL = (
    Feature.JUMPS
    | Feature.RECOVERIES
    | Feature.CUT
    | Feature.CONDITIONS
    | Feature.SOFT_CUT
    | Feature.CALLS
    | Feature.ALL_SOLUTIONS
    | Feature.ERRORS
    | Feature.OUTPUT
    | Feature.DATABASE
)
EVERYTHING = ~Feature.NONE

PREDICATES = 4
CONSTANTS = ("1", "2", "a")
BALLS = ("x", "y")


class Program(NamedTuple):
    """`query` has the variables `X`, `Y` and `Z`. Each clause of `text` is one line."""

    query: str
    text: str


def generate(seed, features=CONTROL, prefix=""):
    """Predicate names start with `prefix`, so that many programs can share one file."""
    return _Generator(random.Random(seed), features, prefix).program()


class _Generator:
    def __init__(self, rng, features, prefix):
        self.rng = rng
        self.features = features
        self.prefix = prefix
        self.level = 0
        self.fresh = 0

    def program(self):
        lines = []
        if Feature.DATABASE in self.features:
            lines += [f":- dynamic({self.prefix}d/1).", f"{self.prefix}d(1).", f"{self.prefix}d(2)."]
        if Feature.NATIVE_JUMPS in self.features:
            lines += [f":- backjump_target({self.prefix}p{i}(_, _, _), t{i})." for i in range(PREDICATES)]
        for self.level in range(PREDICATES):
            lines += [self.clause() for _ in range(self.rng.randint(2, 3))]
        query = f"{self.prefix}p0(X, Y, Z)"
        if Feature.JUMPS in self.features and self.rng.random() < 0.7:
            query = f"member(Y, [1, 2]), catch(catch({query}, x, fail), y, fail)"
        return Program(query, "\n".join(lines) + "\n")

    def clause(self):
        head = f"{self.prefix}p{self.level}({self.simple()}, {self.simple()}, {self.structure()})"
        if self.rng.random() < 0.05 + 0.1 * self.level:
            return f"{head}."
        return f"{head} :- {', '.join(self.goal(2) for _ in range(self.rng.randint(1, 3)))}."

    def choose(self, *options):
        """Calls one of the options, each a (feature, weight, function), that the features allow."""
        allowed = [(weight, make) for feature, weight, make in options if feature in self.features]
        weights, makers = zip(*allowed, strict=True)
        return self.rng.choices(makers, weights)[0]()

    def variable(self):
        return self.rng.choice("ABC")

    def constant(self):
        return self.rng.choice(CONSTANTS)

    def simple(self):
        return self.variable() if self.rng.random() < 0.75 else self.constant()

    def structure(self):
        if self.rng.random() < 0.7:
            return self.rng.choice("ST")
        return f"f({self.simple()}, {self.simple()})"

    def new_variable(self):
        self.fresh += 1
        return f"V{self.fresh}"

    def goal(self, depth):
        if not depth or self.rng.random() < 0.4:
            return self.leaf()

        def inner():
            return self.goal(depth - 1)

        def both():
            return f"({inner()}, {inner()})"

        def some():
            return both() if self.rng.random() < 0.5 else inner()

        return self.choose(
            (Feature.NONE, 2, both),
            (Feature.NONE, 4, lambda: f"({some()} ; {some()})"),
            (Feature.JUMPS, 6, lambda: self.catch(some, inner)),
            (Feature.CONDITIONS, 2, lambda: f"({some()} -> {inner()} ; {inner()})"),
            (Feature.SOFT_CUT, 2, lambda: f"({some()} *-> {inner()} ; {inner()})"),
            # Beside a `true`, or as the left of a disjunction it would gain an else branch.
            (Feature.CONDITIONS, 1, lambda: f"(({some()} -> {inner()}), true)"),
            (Feature.SOFT_CUT, 0.5, lambda: f"(({some()} *-> {inner()}), true)"),
            (Feature.CONDITIONS, 1, lambda: f"\\+ {some()}"),
            (Feature.CONDITIONS, 1, lambda: f"once({some()})"),
            (Feature.CONDITIONS, 0.5, lambda: f"(once({some()}) ; true)"),
            (Feature.CALLS, 1, lambda: f"call({some()})"),
            (Feature.CALLS, 1, lambda: "({0} = ({1}), {0})".format(self.new_variable(), some())),
            (Feature.ALL_SOLUTIONS, 2, lambda: self.findall(some())),
            (Feature.ALL_SOLUTIONS, 1, lambda: f"forall({inner()}, {inner()})"),
            (Feature.COROUTINES, 3, lambda: f"freeze({self.variable()}, {inner()})"),
            (Feature.CLEANUP, 1, lambda: f"setup_call_cleanup(true, {some()}, {self.output()})"),
        )

    def leaf(self):
        variable, constant = self.variable, self.constant
        return self.choose(
            (Feature.NONE, 12 if self.level + 1 < PREDICATES else 0, self.call),
            (Feature.NONE, 3, lambda: f"{variable()} = {self.simple()}"),
            (Feature.NONE, 1, lambda: f"{self.rng.choice('ST')} = {self.structure()}"),
            (Feature.NONE, 3, lambda: f"member({variable()}, [{constant()}, {self.simple()}])"),
            (
                Feature.NONE,
                1,
                lambda: "(between(1, 2, {0}), {1} = {0})".format(self.new_variable(), variable()),
            ),
            (Feature.NONE, 0.5, lambda: "true"),
            (Feature.NONE, 0.5, lambda: "fail"),
            (Feature.JUMPS, 0.5, lambda: f"throw({self.ball()})"),
            (Feature.JUMPS, 2, lambda: f"({variable()} = {constant()} ; throw({self.ball()}))"),
            (Feature.CUT, 2, lambda: "!"),
            (Feature.CONDITIONS, 1, lambda: f"{self.rng.choice(['var', 'nonvar'])}({variable()})"),
            (Feature.CONDITIONS, 1, lambda: f"{variable()} {self.rng.choice(_TESTS)} {self.simple()}"),
            (Feature.CALLS, 0.5, lambda: f"maplist(=({variable()}), [{variable()}, {self.simple()}])"),
            (Feature.ERRORS, 0.5, lambda: f"{variable()} is 3 - {variable()}"),
            (Feature.OUTPUT, 2, self.output),
            (Feature.DATABASE, 2, self.database),
            (Feature.SETARG, 3, self.setarg),
            (Feature.COROUTINES, 1, lambda: f"dif({variable()}, {self.simple()})"),
            (Feature.NATIVE_JUMPS, 1.5, lambda: f"backjump(t{self.rng.randint(0, self.level)})"),
        )

    def call(self):
        name = f"{self.prefix}p{self.rng.randrange(self.level + 1, PREDICATES)}"
        first, rest = self.simple(), f"{self.simple()}, {self.structure()}"
        return self.choose(
            (Feature.NONE, 5, lambda: f"{name}({first}, {rest})"),
            (Feature.CALLS, 1, lambda: f"call({name}({first}), {rest})"),
        )

    def ball(self):
        return self.choose(
            (Feature.NONE, 3, lambda: self.rng.choice(BALLS)),
            (Feature.RECOVERIES, 1, lambda: f"b({self.simple()})"),
            (Feature.BOUND_CATCHERS, 3, lambda: f"b({self.simple()})"),
        )

    def catch(self, goal, before):
        new, old = self.new_variable(), self.variable()
        handler = self.choose(
            (Feature.NONE, 3, lambda: f"{self.rng.choice(BALLS)}, fail"),
            (Feature.RECOVERIES, 3, lambda: f"{self.rng.choice(BALLS)}, {goal()}"),
            (Feature.RECOVERIES, 2, lambda: f"b({new}), ({old} = {new}, {goal()})"),
            (Feature.RECOVERIES, 1, lambda: f"{new}, ({new} = x -> {goal()} ; throw({new}))"),
            (Feature.ERRORS, 1, lambda: f"error(_, _), {goal()}"),
            (Feature.BOUND_CATCHERS, 6, lambda: f"b({old}), {goal()}"),
        )
        if self.rng.random() < 0.5:
            return f"catch({goal()}, {handler})"
        # Left to chance, few balls would meet their catcher.
        ball = handler[0] if handler[0] in BALLS else self.ball()
        return f"catch(({before()}, {goal()}, ({old} = {self.constant()} ; throw({ball}))), {handler})"

    def findall(self, goal):
        results = f"L{self.new_variable()}"
        return f"(findall({self.variable()}, {goal}, {results}), member({self.variable()}, [a|{results}]))"

    def output(self):
        self.fresh += 1
        return f"write(w{self.fresh})"

    def database(self):
        fact = f"{self.prefix}d({self.simple()})"
        # Growth is bounded: a call of d/1 that asserts for each of its solutions would double it each time.
        room = f"findall(x, {self.prefix}d(_), {(all_ := self.new_variable())}), {all_} \\= [_, _, _, _|_]"
        return self.choose(
            (Feature.NONE, 3, lambda: fact),
            (Feature.NONE, 1, lambda: f"retract({fact})"),
            (Feature.NONE, 2, lambda: f"({room} -> assert{self.rng.choice('az')}({fact}) ; true)"),
            (Feature.NONE, 1, lambda: f"({room} -> assertz(({fact} :- A = 1 ; B = 2, !)) ; true)"),
        )

    def setarg(self):
        target = self.rng.choice("ST")
        change = self.rng.choice(["setarg", "setarg", "nb_setarg"])
        return f"({target} = f(_, _), {change}({self.rng.randint(1, 2)}, {target}, {self.constant()}))"


_TESTS = ("==", "\\==", "\\=")
