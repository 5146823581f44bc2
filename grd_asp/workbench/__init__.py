"""Tools for those who edit the encodings."""
