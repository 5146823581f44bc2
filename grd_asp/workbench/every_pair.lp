% Which pair of goals is told apart? Any that is on offer, so the optimum is the wcd of them all.
% To ask about goals 0 and 2 alone, run clingo with -c first=0 -c second=2.

#const first = any.
#const second = any.

1 { rivals(G, H) : pair(G, H), named(first, G, H), named(second, G, H) } 1.
named((any; G; H), G, H) :- pair(G, H).

#show rivals/2.
