"""The best design: removals, sensors and blocks, by `design.lp`."""
