"""Compiled loops: arrays in, arrays out. Kernels know no labels, files or printing."""
