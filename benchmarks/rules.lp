% Each line is tried alone as --extra on the office.

:- removed(("move", "c20_15", _)).
:- removed(("move", A, B)), removed(("move", B, _)).
removed(("move", B, A)) :- removed(("move", A, B)).
:~ removed(("move", "c20_15", B)). [1@0, B]
count(N) :- N = #count { A : closed(A), edge(_, 0, A, _) }. #show count/1.
