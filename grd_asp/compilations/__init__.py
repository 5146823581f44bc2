"""The published compilations to classical planning, as baselines."""
