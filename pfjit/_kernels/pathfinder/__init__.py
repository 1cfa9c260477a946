"""The kernels of the Pathfinder methods."""
