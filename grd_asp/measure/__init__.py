"""The wcd of a problem, pair by pair."""
