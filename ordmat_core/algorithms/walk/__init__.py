"""The walk over count vectors, and the price space that it moves in."""
