"""Exact fronts for several sums."""
