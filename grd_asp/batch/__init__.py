"""Many problems in one run, with a file of results that can be resumed."""
