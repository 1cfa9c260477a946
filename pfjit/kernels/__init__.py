"""The compiled building blocks of pfjit."""
