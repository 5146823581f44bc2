"""The edge between Python and clingo."""
