"""The kernels of the constructions, each written around the kernels of its parts."""
