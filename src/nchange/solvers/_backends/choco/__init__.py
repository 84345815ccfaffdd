"""Choco, through pychoco: a host, and a propagator that runs the kernels."""
