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
_COMMENT_OR_GAP: Final = re.compile(r"%[^\n]*|/\*[\s\S]*?\*/|\n\n")

_Place = tuple[Source, int]


def print_program(program: Program, helpers: list[str]) -> str:
    """`helpers` are paragraphs of text. They go at the end, unless a directive needs them."""
    printer = _Printer(program)
    header, text = printer.text()
    entry, others = printer.rules_from_elsewhere()
    if any(_runs_helpers(rule) for rule in program.directives) and (helpers or others):
        paragraphs = [header, *helpers, *others, text.lstrip("\n"), *entry]
    else:
        paragraphs = [header + text, *entry, *helpers, *others]
    return "\n\n".join(paragraph.rstrip("\n") for paragraph in paragraphs if paragraph.strip()) + "\n"


def _runs_helpers(directive: Rule) -> bool:
    return any(goal.name != "initialization" and (goal.jumps or goal.opens) for goal in directive.body)


def _is_header(rule: Rule) -> bool:
    return rule.head is None and rule.body[0].indicator in (("module", 2), ("encoding", 1))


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

    def rules_from_elsewhere(self) -> tuple[list[str], list[str]]:
        """The paragraphs that the query has become, and any others that have no place in a file."""
        entry, sources = self._program.entry, self._program.sources
        added = (rule for rule in self._program.rules() if rule.span.source not in sources)
        queries: list[str] = []
        others: list[str] = []
        for (source, _), rules in groupby(added, lambda rule: (rule.span.source, rule.indicator)):
            paragraph = "\n".join(self._texts[rule] for rule in rules)
            (queries if entry and source is entry.span.source else others).append(paragraph)
        return queries, others

    def text(self) -> tuple[str, str]:
        """What has to stay at the top, with the opening comments, and all the rest."""
        parts = self._parts()
        undeclared = _scattered(parts) - self._program.discontiguous
        out: list[str] = []
        header: int | None = None
        settled = program_start(self._program.sources[0])
        for part in parts:
            if isinstance(part, str):
                out.append(part)
                continue
            if header is None and not _is_header(part):
                header = _end_of_last_paragraph("".join(out), settled)
            if part.indicator in undeclared:  # GNU Prolog would ignore its later clauses
                undeclared.remove(part.indicator)
                out.append(f":- discontiguous({show_indicator(part.indicator)}).\n")
            out.append(self._texts.get(part) or part.span.text)
            if header is None:
                settled = len("".join(out))
        text = "".join(out)
        return text[: header or 0], text[header or 0 :]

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
            if len({rule.indicator for rule in rules}) > 1 and text[position : position + 1].strip():
                parts.append("\n")
            leaves_gap = not (rules or remark or span in program.inlined)
            if leaves_gap and (not span.start or text.endswith("\n\n", 0, span.start)):
                position += text.startswith("\n", position)
        return [*parts, text[position : program.ends.get(source)]]


def _end_of_last_paragraph(text: str, start: int) -> int:
    """From `start` on, `text` holds only layout and comments."""
    ends = (match.start() for match in _COMMENT_OR_GAP.finditer(text, start) if match[0] == "\n\n")
    return max(ends, default=start)


def _scattered(parts: list[str | Rule]) -> set[Indicator]:
    indicators = (part.indicator for part in parts if isinstance(part, Rule))
    seen: set[Indicator] = set()
    scattered: set[Indicator] = set()
    for indicator, _ in groupby(filter(None, indicators)):
        (scattered if indicator in seen else seen).add(indicator)
    return scattered
