"""The output: the source text, with each rewritten clause in the place of its original."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import groupby
from typing import Final

from bjdebug.engine.loading.decoding import program_start
from bjdebug.engine.syntax.source import Source, Span
from bjdebug.engine.terms import Indicator
from bjdebug.engine.transform.comments import Comments
from bjdebug.engine.transform.layout import lay_out
from bjdebug.engine.transform.program import Program, Rule, show_indicator
from bjdebug.engine.transform.spelling import Speller, portable_operators

_REST_OF_LINE: Final = re.compile(r"[ \t]*(%[^\n]*)?")

_Place = tuple[Source, int]


def print_program(program: Program, helpers: list[str]) -> str:
    """`helpers` are paragraphs of text. They go at the end, unless a directive needs them."""
    printer = _Printer(program)
    text = printer.text()
    appendix = printer.rules_from_elsewhere()
    if helpers and any(_runs_helpers(rule) for rule in program.directives):
        start = _end_of_header(program)
        paragraphs = [text[:start], *helpers, text[start:].lstrip("\n"), *appendix]
    else:
        paragraphs = [text, *appendix, *helpers]
    return "\n\n".join(paragraph.rstrip("\n") for paragraph in paragraphs if paragraph.strip()) + "\n"


def _runs_helpers(directive: Rule) -> bool:
    return any(goal.name != "initialization" and (goal.jumps or goal.opens) for goal in directive.body)


def _end_of_header(program: Program) -> int:
    """Nothing may come before a module's header, or a script's first line."""
    source = program.sources[0]
    for rule in program.directives[:1]:
        if rule.span.source is source and rule.body[0].indicator == ("module", 2):
            return rule.span.end
    return program_start(source)


class _Printer:
    def __init__(self, program: Program) -> None:
        self._program = program
        self._rules: dict[_Place, list[Rule]] = defaultdict(list)
        for rule in program.rules():
            self._rules[rule.span.source, rule.span.start].append(rule)
        self._texts = self._lay_out_changed_rules()

    def _lay_out_changed_rules(self) -> dict[Rule, str]:
        program, comments = self._program, Comments()
        operators = portable_operators(program.operators)
        changed = [rule for rule in program.rules() if rule.is_changed]
        own = {rule: comments.collect(rule.span) for rule in changed if rule.commented}
        texts = {rule: lay_out(rule, Speller(program, rule, operators), comments) for rule in changed}
        for rule, spans in own.items():
            texts[rule] = "\n".join([*comments.take(spans), texts[rule]])
        return texts

    def rules_from_elsewhere(self) -> list[str]:
        groups = (rules for (source, _), rules in self._rules.items() if source not in self._program.sources)
        return ["\n".join(self._texts[rule] for rule in rules) for rules in groups]

    def text(self) -> str:
        parts = self._parts()
        undeclared = _scattered(parts) - self._program.discontiguous
        out: list[str] = []
        for part in parts:
            if isinstance(part, str):
                out.append(part)
                continue
            if part.indicator in undeclared:  # GNU Prolog would ignore its later clauses
                undeclared.remove(part.indicator)
                out.append(f":- discontiguous({show_indicator(part.indicator)}).\n")
            out.append(self._texts.get(part) or part.span.text)
        return "".join(out)

    def _parts(self) -> list[str | Rule]:
        """Rules, and the text between them, with each file that is loaded in the place of its directive."""
        program = self._program
        places: dict[Source, dict[int, Span]] = defaultdict(dict)
        for span in [*program.dropped, *program.inlined, *(rule.span for rule in program.rules())]:
            known = places[span.source].get(span.start, span)
            places[span.source][span.start] = max(known, span, key=lambda each: each.end)
        parts: list[str | Rule] = []
        pending: list[str | Rule | Source] = [program.sources[0]]
        while pending:
            part = pending.pop()
            if isinstance(part, Source):
                pending += self._parts_of(part, [span for _, span in sorted(places[part].items())])[::-1]
            else:
                parts.append(part)
        return parts

    def _parts_of(self, source: Source, spans: list[Span]) -> list[str | Rule | Source]:
        program, text = self._program, source.text
        parts: list[str | Rule | Source] = []
        position = 0 if source is program.sources[0] else program_start(source)
        for span in spans:
            parts.append(text[position : span.start])
            rules = self._rules.get((source, span.start), [])
            if len(rules) == 1 and not rules[0].is_changed:
                parts.append(rules[0])
                position = span.end
                continue
            rest = _REST_OF_LINE.match(text, span.end)
            assert rest is not None
            position, remark = rest.end(), rest[0] if rest[1] else ""
            for at, rule in enumerate(rules):
                parts.append("\n" if at and rule.indicator != rules[at - 1].indicator else "")
                parts += [rule, remark if rule.commented else "", "\n"]
                remark = "" if rule.commented else remark
            for loaded in program.inlined.get(span, []):
                parts += [loaded, "" if loaded.text[: program.ends.get(loaded)].endswith("\n") else "\n"]
            parts.append(remark and f"{remark.lstrip()}\n")
            position += text.startswith("\n", position)
            leaves_gap = not (rules or remark or span in program.inlined)
            if leaves_gap and (not span.start or text.endswith("\n\n", 0, span.start)):
                position += text.startswith("\n", position)
        return [*parts, text[position : program.ends.get(source)]]


def _scattered(parts: list[str | Rule]) -> set[Indicator]:
    indicators = (part.indicator for part in parts if isinstance(part, Rule))
    seen: set[Indicator] = set()
    scattered: set[Indicator] = set()
    for indicator, _ in groupby(filter(None, indicators)):
        (scattered if indicator in seen else seen).add(indicator)
    return scattered
