"""Compiling: the decorators of kernels, their cache, and safety under a fork and Ctrl-C."""
