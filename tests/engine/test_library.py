"""The library and the streams do what SWI-Prolog does."""

import pytest

from tests.library_cases import HARNESS, TABLES, ask_swipl, cases, on_one_line, show
from tests.oracles import needs_swipl
from tests.prolog import output

CASES = [pytest.param(*case, id=f"{table.stem}: {case[0]}") for table in TABLES for case in cases(table)]


@pytest.mark.parametrize(("query", "expected"), CASES)
def test_a_query_gives_what_swi_prolog_gives(query, expected, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert on_one_line(output(show(query), HARNESS)) == expected


@needs_swipl
@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.stem)
def test_the_expected_values_are_swi_prologs(table):
    queries, expected = zip(*cases(table), strict=True)
    assert ask_swipl(queries) == list(expected)
