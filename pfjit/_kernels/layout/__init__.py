"""Kernels that place nodes in the plane. A position is a complex number, x + iy."""
