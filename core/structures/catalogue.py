"""Every structure type, by its name in the file."""

from core.structures.formula import FORMULA
from core.structures.gravity_dam import GRAVITY_DAM
from core.structures.lock_head import LOCK_HEAD
from core.structures.penstock import PENSTOCK
from core.structures.tunnel import TUNNEL_LINING
from core.structures.wall import WALL

TYPES = {entry.id: entry for entry in (LOCK_HEAD, WALL, GRAVITY_DAM, PENSTOCK, TUNNEL_LINING, FORMULA)}
