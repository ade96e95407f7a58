"""Symbols are typed as `r_1` or `T_air,s`, and shown with real subscripts."""

from __future__ import annotations

import re

# One letter before the underscore, so that a name such as `own_weight` stays as it was typed.
_SYMBOL = re.compile(r"(?<![^\W\d²³⅔½])([ΔΣ]?[^\W\d_][′']?)_((?:[^\W_²³]|,(?=[^\W_]))+)(?![^\W²³])")


def runs(text: str) -> list[tuple[str, bool]]:
    """The pieces of `text`, each with whether it is a subscript."""
    pieces: list[tuple[str, bool]] = []
    done = 0
    for symbol in _SYMBOL.finditer(text):
        pieces += [(text[done : symbol.end(1)], False), (symbol[2], True)]
        done = symbol.end()
    if done < len(text):
        pieces.append((text[done:], False))
    return pieces
