"""Compiling: the decorators of kernels, their cache and interpreter, and safety under Ctrl-C."""
