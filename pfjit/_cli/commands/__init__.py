"""One thin module for each command, named after it."""
