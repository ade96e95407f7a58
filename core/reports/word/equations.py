"""Turns a formula, as the structures write it, into Office Math, which Word can edit.

Any text will do: what is not understood as a power, a root or a fraction is set as it stands.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple
from xml.sax.saxutils import escape

from core.reports.cell_text import writable

_TOKEN = re.compile(
    r"""(?P<number>\d+(?:[.,]\d+)?)(?:e(?P<power>-?\d+))?
      | (?P<function>(?:arc|a)?(?:sin|cos|tan|cot)h?|ln|log10|lg|exp|min|max)(?![a-z_])
      | (?P<letter>[A-Za-zΑ-ω])(?P<prime>[′']?)(?:_(?P<sub>(?:[^\W_²³]|,(?=[^\W_]))+)|(?P<side>[₊₋↑↓])|(?<![a-z]{2})(?![a-z]{2}))
      | (?P<word>[^\W\d_²³¹⅔½]+)
      | (?P<raised>⁻?[¹²³⁴]+)
      | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_PLAIN_DIGITS = str.maketrans("⁻¹²³⁴₊₋", "−1234+−")
_RELATIONS = "=<>≤≥≈"
_SIGNS = "+−-±"
_PAIRS = {"(": ")", "[": "]", "|": "|"}
_LETTER, _SMALL = 0.55, 0.7  # the width of a letter, and the size of an index, against the letters' size


class Math(NamedTuple):
    """Office Math, with its width and its height in units of the letters' size."""

    xml: str
    width: float
    height: float = 1.2
    sign: str = ""  # set on an operator, a space or a function
    inside: Math | None = None  # set on brackets
    is_product: bool = False  # a number with its power of ten

    @property
    def is_tall(self) -> bool:
        return self.height > 2


def joined(parts: Iterable[Math]) -> Math:
    listed = list(parts)
    if len(listed) == 1:
        return listed[0]
    xml, width = "".join(part.xml for part in listed), sum(part.width for part in listed)
    return Math(xml, width, max((part.height for part in listed), default=1.2))


@lru_cache(maxsize=1024)
def upright(text: str) -> Math:
    """Words and units, which are no product of letters."""
    text = writable(text).replace('"', "”")
    return Math(
        f'<m:r><m:rPr><m:nor/></m:rPr><m:t xml:space="preserve">{escape(text)}</m:t></m:r>', 0.5 * len(text)
    )


@lru_cache(maxsize=4096)
def equation_lines(text: str, unit: str, room: float) -> tuple[Math, ...]:
    """Lines no wider than `room`. They break between equations, or at a relation, or else at any sign."""
    tail = [upright(f"\u00a0{unit}")] if unit else []
    if ";  " in text:
        each = [line for part in text.split(";  ") for line in equation_lines(part, unit, room)]
        return _packed(each, room, between=[upright(";\u2003")])
    for nested in (True, False):
        parts = _sequence(list(_TOKEN.finditer(text)), nested) + tail
        sides = _cut(parts, _RELATIONS)
        chunks = [
            joined(chunk)
            for side in sides
            for chunk in (
                [side] if joined(side).width <= room else _cut(side, _SIGNS + ("" if nested else "·/"))
            )
        ]
        if all(chunk.width <= room for chunk in chunks):
            break
    # LibreOffice refuses a formula that starts with a relation, so something unseen stands before it.
    first, *others = _packed(chunks, room, between=[])
    return (first, *(joined([upright("\u200b"), line]) for line in others))


def _packed(chunks: Iterable[Math], room: float, between: Sequence[Math]) -> tuple[Math, ...]:
    lines: list[Math] = []
    for chunk in chunks:
        if lines and (longer := joined([lines[-1], *between, chunk])).width <= room:
            lines[-1] = longer
        else:
            lines.append(chunk)
    return tuple(lines)


def _cut(parts: Sequence[Math], signs: str) -> list[list[Math]]:
    found: list[list[Math]] = [[]]
    for part in parts:
        if part.sign and part.sign in signs and found[-1]:
            found.append([])
        found[-1].append(part)
    return found


def _sequence(tokens: Sequence[re.Match[str]], nested: bool) -> list[Math]:
    """With `nested` off, brackets are plain characters, so that a line can break between them."""
    atoms = list(_atoms(tokens, nested))
    parts: list[Math] = []
    at = 0
    while at < len(atoms):
        atom, at = atoms[at], at + 1
        if atom.sign == "/" and nested:
            start, end = _term_start(parts), _factor_end(atoms, at)
            above, below = joined(parts[start:]), joined(atoms[at:end])
            # A short fraction stays in its line, unless a factor after it could be read as part of its divisor.
            is_long = (
                above.inside
                or below.is_product
                or "<m:d>" in below.xml
                or (end < len(atoms) and atoms[end].sign == "·")
            )
            if start < len(parts) and end > at and is_long:
                parts[start:], at = [_fraction(above, below)], end
                continue
        parts.append(atom)
    return parts


def _term_start(parts: Sequence[Math]) -> int:
    """Where the product that `parts` end in begins."""
    start = len(parts)
    while start and not (parts[start - 1].sign and parts[start - 1].sign in f"{_RELATIONS}{_SIGNS};, "):
        start -= 1
    return start


def _factor_end(atoms: Sequence[Math], at: int) -> int:
    while at < len(atoms) and atoms[at].sign in ("", "f"):
        at += 1
    return at


def _atoms(tokens: Sequence[re.Match[str]], nested: bool) -> Iterator[Math]:
    """Letters, numbers, brackets and signs, with their powers and roots."""
    found: list[Math] = []
    at = 0
    while at < len(tokens):
        token = tokens[at]
        text, is_last = token[0], at + 1 == len(tokens)
        if token["raised"] and found:
            found[-1] = _raised(found[-1], _run(text.translate(_PLAIN_DIGITS)))
            at += 1
        elif text == "^" and found and not is_last:
            power, at = _atom(tokens, at + 1, True)
            found[-1] = _raised(found[-1], power.inside or power)
        elif text == " ":
            # Signs space themselves.
            after = "" if is_last else tokens[at + 1][0]
            if found and found[-1].sign == "f":
                found.append(upright("\u2009"))
            elif found and found[-1].sign in ("", ";", ",") and after not in _RELATIONS + _SIGNS:
                found.append(upright(" ")._replace(sign=" "))
            at += 1
        else:
            atom, at = _atom(tokens, at, nested)
            found.append(atom)
    return iter(found)


def _atom(tokens: Sequence[re.Match[str]], at: int, nested: bool) -> tuple[Math, int]:
    """What starts at `at`, and where the next one does."""
    text = tokens[at][0]
    if text == "√" and at + 1 < len(tokens):
        under, end = _atom(tokens, at + 1, True)
        under = under.inside or under
        xml = f'<m:rad><m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/><m:e>{under.xml}</m:e></m:rad>'
        return Math(xml, under.width + 1, under.height + 0.1), end
    if nested and text in _PAIRS and (end := _closing(tokens, at)):
        return _bracketed(joined(_sequence(tokens[at + 1 : end], True)), text), end + 1
    return _single(tokens[at]), at + 1


def _closing(tokens: Sequence[re.Match[str]], start: int) -> int:
    """0 where the bracket is never closed."""
    opening, depth = tokens[start][0], 0
    for at in range(start + 1, len(tokens)):
        if tokens[at][0] == _PAIRS[opening] and not depth:
            return at if at > start + 1 else 0
        depth += (tokens[at][0] == opening) - (tokens[at][0] == _PAIRS[opening])
    return 0


def _single(token: re.Match[str]) -> Math:
    text = token[0]
    if token["number"]:
        digits = upright(token["number"]) if "," in token["number"] else _run(token["number"])
        if token["power"] is None:
            return digits
        ten = _raised(_run("10"), _run(token["power"].replace("-", "−")))
        return joined([digits, _sign("·"), ten])._replace(is_product=True)
    if token["letter"]:
        base = joined([_run(token["letter"]), *([upright("′")] if token["prime"] else [])])
        if not (low := token["sub"] or token["side"]):
            return base
        index = _run(low) if re.fullmatch(r"[a-zA-Z]|\d+", low) else upright(low.translate(_PLAIN_DIGITS))
        xml = f"<m:sSub><m:e>{base.xml}</m:e><m:sub>{index.xml}</m:sub></m:sSub>"
        return Math(xml, base.width + _SMALL * index.width)
    if token["function"]:
        return upright(text)._replace(sign="f")
    if text in f"{_RELATIONS}{_SIGNS}·/":
        return _sign(text)
    return upright(text)._replace(sign=text if text in ";," else "")


@lru_cache(maxsize=1024)
def _run(text: str) -> Math:
    return Math(
        f'<m:r><w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr><m:t>{escape(text)}</m:t></m:r>',
        _LETTER * len(text),
    )


@cache
def _sign(sign: str) -> Math:
    width = {"·": 0.55, "/": 0.5}.get(sign, 1.2)
    return _run("−" if sign == "-" else sign)._replace(width=width, sign=sign)


def _raised(base: Math, power: Math) -> Math:
    if base.is_product:
        base = _bracketed(base, "(")
    xml = f"<m:sSup><m:e>{base.xml}</m:e><m:sup>{power.xml}</m:sup></m:sSup>"
    return Math(xml, base.width + _SMALL * power.width, base.height + 0.1, "f" if base.sign == "f" else "")


def _fraction(above: Math, below: Math) -> Math:
    above, below = above.inside or above, below.inside or below
    xml = f"<m:f><m:num>{above.xml}</m:num><m:den>{below.xml}</m:den></m:f>"
    return Math(xml, max(above.width, below.width) + 0.4, above.height + below.height + 0.1)


def _bracketed(inside: Math, opening: str) -> Math:
    marks = f'<m:begChr m:val="{opening}"/><m:endChr m:val="{_PAIRS[opening]}"/>'
    xml = f"<m:d><m:dPr>{marks}</m:dPr><m:e>{inside.xml}</m:e></m:d>"
    return Math(xml, inside.width + 0.9, inside.height, inside=None if opening == "|" else inside)
