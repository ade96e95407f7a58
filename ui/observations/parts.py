"""The former names, for the source panel."""

from ui.observations.listings import Remarks
from ui.widgets.layouts import column, form, row, translated

__all__ = ["Remarks", "column", "form", "row", "translated"]
