"""What counts as a miss."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

T = TypeVar("T")


class Miss(Exception):
    pass


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Miss(complaint)


def wait_for(find: Callable[[], T | None], what: str, seconds: float = 120) -> T:
    deadline = time.monotonic() + seconds
    while not (found := find()):
        require(time.monotonic() < deadline, f"Waited in vain for {what}.")
        time.sleep(0.2)
    return found


def require_same(windows: Any, linux: Any, what: str, tolerance: float = 1e-6) -> None:
    found = list(differences(windows, linux, tolerance))
    require(not found, "\n".join([f"{what} differs from Linux in {len(found)} places:", *found[:10]]))


def differences(windows: Any, linux: Any, tolerance: float, path: str = "") -> Iterator[str]:
    """Where two JSON values differ, timings apart. `tolerance` is relative."""
    if isinstance(windows, dict) and isinstance(linux, dict) and windows.keys() == linux.keys():
        for key in linux:
            if key != "seconds":
                yield from differences(windows[key], linux[key], tolerance, f"{path}/{key}")
    elif isinstance(windows, list) and isinstance(linux, list) and len(windows) == len(linux):
        for index, (ours, theirs) in enumerate(zip(windows, linux, strict=True)):
            yield from differences(ours, theirs, tolerance, f"{path}/{index}")
    elif windows != linux and not (
        isinstance(windows, int | float)
        and isinstance(linux, int | float)
        and math.isclose(windows, linux, rel_tol=tolerance)
    ):
        yield f"{path}: {windows!r:.200} against {linux!r:.200}"
