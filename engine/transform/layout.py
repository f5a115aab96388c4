"""A rewritten rule as text: a goal to a line, with the usual layout of control constructs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final, TypeAlias

from bjdebug.engine.syntax.spelling import is_symbol, quoted_atom
from bjdebug.engine.terms import Term
from bjdebug.engine.transform.comments import Comments
from bjdebug.engine.transform.goals import Body, Goal, arguments_of, make, walk
from bjdebug.engine.transform.program import Rule
from bjdebug.engine.transform.spelling import ARGUMENT, Pieces, Speller

INDENT: Final = 4
WIDTH: Final = 78
# Past this column, nesting no longer moves a line to the right.
MAX_INDENT: Final = 60

# Each step writes some text and yields the steps for what is nested in it, so that nothing recurses.
_Steps: TypeAlias = Iterator["_Steps"]


def lay_out(rule: Rule, speller: Speller, comments: Comments) -> str:
    page = _Page(speller, comments)
    pending = [page.rule(rule)]
    while pending:
        if (nested := next(pending[-1], None)) is None:
            pending.pop()
        else:
            pending.append(nested)
    return page.finish()


class _Page:
    def __init__(self, speller: Speller, comments: Comments) -> None:
        self._speller = speller
        self._comments = comments
        self._lines = [""]
        self._trailing: list[str] = []

    def finish(self) -> str:
        self._put(" ." if is_symbol(self._lines[-1][-1]) else ".")
        self._break(0)
        return "\n".join(self._lines[:-1])

    def rule(self, rule: Rule) -> _Steps:
        if rule.head is None:
            self._put(":- ")
            yield self._conjunction(rule.body)
            return
        if self._speller.place_of(rule.head) or not arguments_of(rule.head):
            self._term(rule.head)
        else:
            yield self._call(make(getattr(rule.head, "name", ""), *arguments_of(rule.head)))
        if rule.body:
            self._put(" :-")
            self._break(INDENT)
            yield self._conjunction(rule.body)

    @property
    def _column(self) -> int:
        return len(self._lines[-1].rpartition("\n")[2])

    def _put(self, text: str) -> None:
        self._lines[-1] += text

    def _break(self, column: int) -> None:
        line = self._lines[-1]
        self._lines[-1] = "  ".join([line if line.strip() else "", *self._trailing])
        self._trailing = []
        self._lines.append(" " * min(column, MAX_INDENT))

    def _term(self, term: Term, priority: int = ARGUMENT) -> None:
        pending = [term]
        while pending:
            if place := self._speller.place_of(part := pending.pop()):
                self._comments.drop_inside(place)
            else:
                pending += arguments_of(part)
        column = self._column
        for piece in self._speller.spell(term, priority):
            if isinstance(piece, str):
                self._put(piece)
            else:
                self._break(max(column + piece, 2 * INDENT))

    def _conjunction(self, body: Body) -> _Steps:
        column = self._column
        for at, goal in enumerate(body):
            if at:
                self._put(",")
                self._break(column)
            for comment in [*self._comments.before(goal.opens_clause), *self._comments.before(goal.span)]:
                self._put(comment)
                self._break(column)
            yield self._goal(goal)
            self._trailing += self._comments.after(goal.span)

    def _argument(self, body: Body) -> _Steps:
        if len(body) == 1:
            yield self._conjunction(body)
            return
        column = self._column
        self._put("( ")
        yield self._conjunction(body)
        self._break(column)
        self._put(")")

    def _goal(self, goal: Goal) -> _Steps:
        if goal.is_branching:
            yield self._branches(goal)
        elif goal.term is not None and self._speller.place_of(goal.term):
            self._term(goal.term)
        elif goal.indicator == ("\\+", 1) and goal.inner:
            self._put("\\+ ")
            yield self._argument(goal.inner[0])
        elif goal.indicator == ("^", 2) and _is_plain_call(goal.inner.get(1, [])):
            self._term(goal.args[0], 199)
            self._put(" ^ " if is_symbol(self._lines[-1][-1]) else "^")
            yield self._argument(goal.inner[1])
        elif goal.indicator == ("=", 2):
            self._term(goal.args[0], 699)
            self._put(" = ")
            if goal.inner:
                yield self._argument(goal.inner[1])
            else:
                self._term(goal.args[1], 699)
        elif goal.args:
            yield self._call(goal)
        else:
            self._term(goal.name)

    def _branches(self, goal: Goal) -> _Steps:
        column = self._column
        self._put("(".ljust(INDENT))
        while True:
            first = goal.inner[0]
            if goal.is_conditional:
                yield self._conjunction(first)
                self._break(column)
                self._put(goal.name.ljust(INDENT))
            yield self._conjunction(goal.inner[1] if goal.is_conditional else _not_a_condition(first))
            if not (others := goal.inner[len(goal.args) - 1]):
                break
            self._break(column)
            self._put(";".ljust(INDENT))
            if len(others) > 1 or not others[0].is_branching:
                yield self._conjunction(others)
                break
            goal = others[0]
        self._break(column)
        self._put(")")

    def _call(self, goal: Goal) -> _Steps:
        """Arguments share a line while they fit. A body that needs several lines starts on its own."""
        self._put(f"{quoted_atom(goal.name)}(")
        column = self._column
        for at, argument in enumerate(goal.args):
            body = goal.inner.get(at)
            if at:
                self._put(",")
                width = _width(self._speller.spell(argument)) if body is None else self._flat_width(body)
                if self._column + width + len(" ),") > WIDTH:
                    self._break(column)
                else:
                    self._put(" ")
            if body is None:
                self._term(argument)
            else:
                yield self._argument(body)
        self._put(")")

    def _flat_width(self, body: Body) -> int:
        width = 0
        for goal in walk(body):
            if (
                width > WIDTH
                or goal.is_branching
                or any(len(each) > 1 for each in [body, *goal.inner.values()])
            ):
                return WIDTH
            width += len(goal.name) + 2 * len(goal.args)
            width += sum(_width(self._speller.spell(argument)) for argument in goal.data)
        return width


def _width(pieces: Pieces) -> int:
    return sum(len(piece) if isinstance(piece, str) else WIDTH for piece in pieces)


def _is_plain_call(body: Body) -> bool:
    """Whether it can follow `^` without brackets."""
    return len(body) == 1 and body[0].term is None and (body[0].name == "^" or body[0].name.isidentifier())


def _not_a_condition(branch: Body) -> Body:
    """`((If -> Then) ; Other)` would make Other an else branch, brackets or not."""
    if len(branch) == 1 and branch[0].is_conditional and not branch[0].inner[2]:
        return [make(branch[0].name, branch[0].inner[0], branch[0].inner[1], [make("fail")])]
    return branch
