import pytest

from tests.prolog import solve


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("X is 2 ** (10 ** 10)", "(is)/2: the result would have more than 8,388,608 bits"),
        ("X is count + 1", "(is)/2: count/0 is not a number or an arithmetic function"),
        ("X is Y + 1", "(is)/2: arguments are not sufficiently instantiated"),
        ("length(L, 10000000000)", "the run needs more than 1400 MB of memory (--max-memory)"),
        ("X = f(X), assertz(p(X))", "assertz/1: a cyclic term cannot be used here"),
        ("format('~w ~w', [a])", "format/2: not enough arguments"),
        ("format('~d', [1.5])", "format/2: ~d cannot write 1.5"),
        ("assertion(1 > 2)", "assertion failed: 1>2"),
        ("put_attr(a, m, 1)", "put_attr/3: expected an unbound variable, found a"),
        ("msort(a, _)", "msort/2: type error: expected list, found a"),
        ("throw(oops)", "no catch/3 took the ball oops"),
    ],
)
def test_an_uncaught_ball_is_put_into_words(query, message):
    assert solve(query, max_memory=1400)[0].ending.message == message
