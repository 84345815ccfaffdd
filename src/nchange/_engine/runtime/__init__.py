"""How kernels are compiled, cached and given vector instructions."""
