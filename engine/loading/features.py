"""The libraries that a program may ask for, and the features that it is told are missing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Final

from bjdebug.engine.terms import Indicator, Struct, Term, subterms

CONSTRAINTS: Final = "CLP(FD)"
TABLING: Final = "tabling"
THREADS: Final = "threads"
DICTS: Final = "dicts"

# Their predicates load on first use, so asking for one of these has nothing left to do.
LIBRARIES: Final = frozenset(
    """aggregate ansi_term apply apply_macros assoc backcomp between ctypes dcg/basics dcg/high_order debug
    dialect dialect/sicstus dialect/sicstus/block dif edinburgh error format freeze gensym heaps listing lists
    nb_set occurs option ordsets pairs pio plunit pure_input quintus random rbtrees readutil
    solution_sequences sort statistics strings system terms ugraphs varnumbers when writef yall""".split()  # noqa: SIM905
)

_LIBRARY_FEATURES: Final = {
    **dict.fromkeys(("clpfd", "clp/clpfd", "clpz", "bounds", "clp/bounds"), CONSTRAINTS),
    **dict.fromkeys(("thread", "threadutil", "thread_pool"), THREADS),
    "tabling": TABLING,
    "dicts": DICTS,
    "clpb": "CLP(B)",
    "clpq": "CLP(Q)",
    "clpr": "CLP(R)",
    "chr": "CHR",
}
_PREDICATE_FEATURES: Final = {
    **dict.fromkeys(("fd_domain", "fd_labeling", "fd_all_different"), CONSTRAINTS),
    **dict.fromkeys(("thread_create", "thread_self", "thread_send_message", "thread_get_message"), THREADS),
    **dict.fromkeys(("message_queue_create", "mutex_create", "with_mutex"), THREADS),
    **dict.fromkeys(("concurrent_maplist", "concurrent_forall", "first_solution"), THREADS),
    **dict.fromkeys(("get_dict", "put_dict", "dict_create", "dict_pairs", "is_dict"), DICTS),
}


def library_feature(library: str) -> str | None:
    return _LIBRARY_FEATURES.get(library)


def may_use_features(text: str) -> bool:
    """A quick test that spares most files the walk of `features_used`."""
    return any(name in text for name in _PREDICATE_FEATURES)


def features_used(term: Term) -> Iterator[tuple[str, Indicator]]:
    """The missing features whose predicates `term` mentions."""
    for part in subterms(term):
        if type(part) is Struct and part.name in _PREDICATE_FEATURES:
            yield _PREDICATE_FEATURES[part.name], (part.name, len(part.args))


def not_supported(feature: str) -> str:
    return f"{feature} {'are' if feature in (THREADS, DICTS) else 'is'} not supported"
