"""Samples in, steps out. Every detector is causal and has no I/O and no clock."""
