"""The papers' own searches, written to be checked by eye.

They share no solving code with the rest.
"""
