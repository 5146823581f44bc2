"""Pictures, with matplotlib. It is imported only when one is made."""
