"""Every structure type, by its name in the file."""

from core.structures.formula import FORMULA
from core.structures.lock_head import LOCK_HEAD
from core.structures.penstock import PENSTOCK
from core.structures.tunnel import TUNNEL_LINING

TYPES = {entry.id: entry for entry in (LOCK_HEAD, PENSTOCK, TUNNEL_LINING, FORMULA)}
