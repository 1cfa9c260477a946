"""What the names and values of a table suggest, for files and DataFrames alike."""
