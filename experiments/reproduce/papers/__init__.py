"""Each paper's tables, figures and claims."""

from collections.abc import Iterable

from experiments.reproduce.artifacts import Exhibit
from experiments.reproduce.cells import Cell
from experiments.reproduce.papers import khabbaz, quirin, vavpetic
from experiments.reproduce.plans import Plan

PAPERS = (vavpetic.PAPER, quirin.PAPER, khabbaz.PAPER)
EXHIBITS = {exhibit.name: exhibit for paper in PAPERS for exhibit in paper.exhibits}


def cells_of(exhibits: Iterable[Exhibit], plan: Plan) -> list[Cell]:
    """Return the distinct cells that the exhibits show."""
    return list(dict.fromkeys(cell for exhibit in exhibits for cell in exhibit.cells(plan)))
