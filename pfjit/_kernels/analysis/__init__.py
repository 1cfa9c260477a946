"""The kernels that say when and why a link is dropped."""
