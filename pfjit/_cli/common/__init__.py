"""The options, input and output that commands share."""
