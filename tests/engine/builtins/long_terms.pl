% Terms of size N for the goals of long_terms.txt.

numbers(N, List) :- numlist(1, N, List).
variables(N, List) :- length(List, N).
codes(N, Codes) :- format(codes(Codes), "~*c", [N, 0'a]).
chars(N, Chars) :- format(chars(Chars), "~*c", [N, 0'a]).
pairs(N, Pairs) :- findall(K-K, between(1, N, K), Pairs).

% 0+1+1+...: deep on the left, where a list is deep on the right.
sum(N, Sum) :- sum(N, 0, Sum).
sum(0, Sum, Sum) :- !.
sum(N, SoFar, Sum) :- M is N - 1, sum(M, SoFar + 1, Sum).

conjunction(1, true) :- !.
conjunction(N, (true, Rest)) :- M is N - 1, conjunction(M, Rest).

written(Goal, Length) :- with_output_to(string(Text), Goal), string_length(Text, Length).
later(_, X, X).
