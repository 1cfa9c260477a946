"""Questions about the PFnets of a network: why, when and how reliably a link is kept."""
