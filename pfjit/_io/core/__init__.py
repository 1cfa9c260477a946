"""What all readers and writers share: bytes, encodings, cells and numbers."""
