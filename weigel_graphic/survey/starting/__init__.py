"""Starting coordinates, by closed geometric formulas. A place is the complex number north + i·east."""

from weigel_graphic.survey.model import Coordinates

from .prepare import Prepared, prepare

__all__ = ["Coordinates", "Prepared", "prepare"]
