"""The predicates that the encodings read and show. Their names in ASP are in snake case.

Defining a predicate takes over a millisecond, so each job imports only the module that it needs.
"""
