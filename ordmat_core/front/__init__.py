"""The result of a solve, and choosing one point of it."""
