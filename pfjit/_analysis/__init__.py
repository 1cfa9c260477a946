"""Questions about networks and proximities: one module for each."""
