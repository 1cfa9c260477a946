"""Converts to and from other libraries' objects. Converters handle arrays, never a `Network`."""
