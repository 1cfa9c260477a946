"""The formats of other network programs, one in each module."""
