"""The published heavy-path algorithms, one to a module. `search` and `extend` serve them all."""
