from itertools import combinations

import networkx as nx
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from pfjit import Network


@pytest.fixture
def ax():
    return FigureCanvasAgg(Figure((8, 6))).figure.add_subplot()


@pytest.fixture
def novel():
    return Network.from_networkx(nx.les_miserables_graph(), similarity=True)


@pytest.fixture
def clear_labels():
    """Draw, check that no label touches another or is cut off, and return those shown."""

    def check(ax):
        ax.figure.canvas.draw()
        shown = [text for text in ax.texts if text.get_visible()]
        boxes = [text.get_window_extent() for text in shown]
        for box in boxes:
            assert all(ax.figure.bbox.contains(x, y) for x, y in box.corners())
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
        return [text.get_text() for text in shown]

    return check
