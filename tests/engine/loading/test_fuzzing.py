"""Any text loads or is refused with placed errors. Set FUZZ_ROUNDS for a longer search."""

import os
from pathlib import Path
from random import Random

import pytest

from bjdebug.engine.loading.loader import read_query
from bjdebug.engine.syntax.highlight import highlight
from bjdebug.engine.syntax.source import LoadError
from tests.loading import Loaded

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "600"))
SAMPLES = [path.read_bytes() for path in sorted((Path(__file__).parents[2] / "cases").glob("*.pl"))]

PIECES = [
    *"()[]{},|.'\"`\\%!;_ \n\r\t\xa0\u0301\u2019\ufeff\x1b²٣É∧😀",
    *["a", "X", "f(", "0", "1", "0'", "0x", "2'", "1.0", "e", "Inf", "-", ":-", "-->", "=", "\\+"],
    *["/*", "*/", "\\x", "\\u", "is", "dynamic", "block", "#=", "end_of_file"],
    ". ", ".\n", ":- op(200, yf, a).", ":- op(700, fx, =).", ":- module(", ":- encoding(",
]  # fmt: skip
LEAVES = """X _ a b [] {} ! 1 -1 1.5 "a" '' main other a/1 a//0 (-) (?) user true fail f() '\\0\\'""".split()  # noqa: SIM905
FORMS = """[@] [@|@] (@,@) (@;@) (@->@) (@:@) (@/@) (@=@) (@:-@) (@-->@) (\\+@) {@} p(@) p(@,@) library(@)
    op(@,@,@) -(@) except(@) as(@,@) attr_unify_hook(@,@) term_expansion(@,@) a(@) (lists:@)""".split()  # noqa: SIM905
CLAUSES = """@ @ @:-@ @-->@ @,@-->@ :-@ :-if(@) :-elif(@) :-else :-endif :-include(@) :-consult(@) :-[@]
    :-module(@,@) :-use_module(@,@) :-load_files(@,@) :-dynamic(@) :-multifile(@) :-discontiguous(@)
    :-block(@) :-table(@) :-initialization(@) :-initialization(@,@) :-encoding(@) :-style_check(@)
    :-backjump_target(@,@) :-phrase(@,@) :-expand_term(@,@) :-exists_source(@) :-halt term_expansion(@,@)
    :-X=[X|@],consult(X) :-X=(@,X),phrase(X,@) :-X=(@:X),initialization(X) term_expansion(@,X):-X=(@:-X)
    file_search_path(a,@) file_search_path(@,@):-@ :-[a(@)] :-begin_tests(@) :-end_tests(@) :-module(a,[@])
    setarg(@) file_search_path(a,X):-X=a(X) file_search_path(a,a(@))
""".split()  # noqa: SIM905


def scrambled_text(random):
    return "".join(random.choices(PIECES, k=random.randint(1, 14))).encode()


def damaged_program(random):
    data = bytearray(random.choice(SAMPLES).decode().encode(random.choice(["utf-8"] * 3 + ["utf-16"])))
    for _ in range(random.randint(1, 4)):
        at = random.randrange(len(data))
        data[at : at + random.randint(0, 3)] = random.choice([random.randbytes(1), scrambled_text(random)])
    return bytes(data)


def strange_clauses(random):
    text = "".join(f"{clause} .\n" for clause in random.choices(CLAUSES, k=random.randint(1, 5)))
    while "@" in text:
        text = text.replace("@", f" {random.choice(LEAVES if random.random() < 0.65 else FORMS)} ", 1)
    return text.encode()


@pytest.mark.parametrize("generate", [scrambled_text, damaged_program, strange_clauses])
def test_no_file_breaks_the_loader(generate):
    refused = 0
    for seed in range(ROUNDS):
        random = Random(seed)
        files = {"main.pl": generate(random), "other.pl": generate(random)}
        try:
            assert Loaded(files, iso=seed % 4 == 0, max_events=2000).answers == ["true"]
        except LoadError as error:
            refused += 1
            for _, message, span in error.diagnostics:
                assert "binary data" in message or 0 <= span.start <= span.end <= len(span.source.text)
        except Exception as error:
            error.add_note(f"seed {seed}: {files}")
            raise
    assert 0 < refused < ROUNDS


def test_any_query_is_read_or_refused_with_one_placed_error():
    random, refused = Random(1), 0
    runtime = Loaded("").runtime
    for _ in range(ROUNDS):
        text = scrambled_text(random).decode()
        try:
            read_query(runtime, text)
        except LoadError as error:
            refused += 1
            [(_, _, span)] = error.diagnostics
            assert 0 <= span.start <= span.end <= len(text), text
    assert 0 < refused < ROUNDS


def test_any_text_is_highlighted_whole_and_in_order():
    random = Random(1)
    for _ in range(ROUNDS):
        text = scrambled_text(random).decode()
        pieces = "".join(text[start:end] for _, start, end in highlight(text))
        assert "".join(pieces.split()) == "".join(text.split())
