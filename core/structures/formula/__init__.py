"""A structure whose resistance and load are the engineer's own expressions."""

from core.i18n import N_
from core.structures.base import StructureType
from core.structures.formula.equations import OwnFormulas

FORMULA = StructureType(
    "formula",
    N_("Own formulas"),
    N_("Any check that you can write as a resistance and a load."),
    (),
    OwnFormulas,
    open_inputs=True,
)
