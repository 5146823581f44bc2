"""Following an agent: which goals fit what it has done so far."""
