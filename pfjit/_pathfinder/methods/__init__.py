"""The published Pathfinder algorithms, one in each module."""
