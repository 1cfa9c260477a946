"""Pictures of networks. Importing this package loads neither matplotlib nor Numba."""

from pfjit._viz.files import check_picture_path, save_before_after, save_network, save_paths

__all__ = ["check_picture_path", "save_before_after", "save_network", "save_paths"]
