"""The calls that a graph's results need, as a straight list."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any

import numpy as np

from core.probability.arrays import Real
from core.structures.recording.symbols import Graph, Node, Symbol

Call = tuple[Any, tuple[Any, ...], Node]  # a function, its arguments, and the node that it gives
Fetch = Callable[[list[Any]], Any]  # takes the arguments of a call from their slots


class Replay:
    """With `in_place`, all inputs have one shape, so an array that is needed no more can take a result."""

    def __init__(self, graph: Graph, results: Sequence[Any], *, in_place: bool) -> None:
        wanted = [each.computed() if isinstance(each, Symbol) else each for each in results]
        calls = _calls(graph, wanted)
        last_use = {
            each: position
            for position, call in enumerate(calls)
            for each in call[1]
            if isinstance(each, Node)
        }
        # A function that is not NumPy's may return a view of its argument.
        kept = {
            each for call in calls if not _is_numpy(call[0]) for each in call[1] if isinstance(each, Node)
        }
        kept |= {each for each in (*graph.inputs, *wanted) if isinstance(each, Node)}
        alike = set(graph.inputs) if in_place else set()  # the nodes that are floats of the inputs' shape

        self._slots: list[Any] = []  # the constants, and room for what follows them
        # Three lists, since thousands of tuples would slow the garbage collector.
        self._functions: list[Any] = []
        self._fetches: list[Fetch] = []
        self._targets: list[int] = []
        slots = {node: self._slot(None) for node in graph.inputs}
        free: list[int] = []
        for position, (function, arguments, node) in enumerate(calls):
            nodes = dict.fromkeys(each for each in arguments if isinstance(each, Node))
            taken = [
                slots[each] if isinstance(each, Node) else self._slot(each, function) for each in arguments
            ]
            spent = [each for each in nodes if last_use[each] == position and each not in kept]
            is_plain = all(
                each in alike if isinstance(each, Node) else isinstance(each, float) for each in arguments
            )
            if is_plain and isinstance(function, np.ufunc) and "d" * function.nin + "->d" in function.types:
                alike.add(node)
                if spent and function not in (np.maximum, np.minimum):
                    taken.append(slots[spent[0]])
            free += [slots[each] for each in reversed(spent)]
            slots[node] = free.pop() if free else self._slot(None)
            self._functions.append(function)
            self._fetches.append(_fetch(*taken))
            self._targets.append(slots[node])
        self._results = [slots[each] if isinstance(each, Node) else self._slot(each) for each in wanted]

    def __len__(self) -> int:
        return len(self._functions)

    def __call__(self, inputs: Sequence[Real]) -> list[Real]:
        slots = self._slots.copy()
        slots[: len(inputs)] = inputs
        for function, fetch, result in zip(self._functions, self._fetches, self._targets, strict=True):
            slots[result] = function(*fetch(slots))
        return [slots[result] for result in self._results]

    def _slot(self, value: Any, function: Any = None) -> int:
        """NumPy takes a number quickest as an array of no dimensions."""
        self._slots.append(np.array(value) if isinstance(value, float) and _is_numpy(function) else value)
        return len(self._slots) - 1


@lru_cache(8192)
def _fetch(*slots: int) -> Fetch:
    return itemgetter(*slots) if len(slots) > 1 else itemgetter(slice(slots[0], slots[0] + 1))


def _is_numpy(function: Any) -> bool:
    return isinstance(function, np.ufunc) or function is np.where


def _calls(graph: Graph, wanted: Sequence[Any]) -> list[Call]:
    """A sum that only one other sum uses is merged into it, so that like terms meet."""
    uses = Counter(each for each in wanted if isinstance(each, Node))
    whole = set(uses)
    for node in reversed(graph.nodes):
        for each in node.arguments if node in uses else ():
            if isinstance(each, Node):
                uses[each] += 1
                if not node.weights or uses[each] > 1:
                    whole.add(each)
    calls: list[Call] = []
    for node in graph.nodes:
        if node.weights and node in whole:
            calls += _summed(node, _terms(node, whole))
        elif node.function and node in uses:
            calls.append((node.function, node.arguments, node))
    return calls


def _terms(total: Node, whole: set[Node]) -> dict[Node, float]:
    terms: dict[Node, float] = {}
    pending = list(zip(total.arguments, total.weights, strict=True))
    while pending:
        node, weight = pending.pop()
        if node.weights and node not in whole:
            pending += [
                (each, weight * part) for each, part in zip(node.arguments, node.weights, strict=True)
            ]
        else:
            terms[node] = terms.get(node, 0.0) + weight
    return {node: weight for node, weight in terms.items() if weight}


def _summed(total: Node, terms: dict[Node, float]) -> list[Call]:
    """Terms of one size share their multiplication, and those of size 1 need none."""
    calls: list[Call] = []

    def call(function: Any, *arguments: Any) -> Node:
        calls.append((function, arguments, node := Node(-1)))
        return node

    ordered = sorted(
        terms.items(), key=lambda term: (abs(term[1]) == 1, abs(term[1]), -term[1], term[0].index)
    )
    running, scale = ordered[0]  # the sum so far is `running` times `scale`
    for node, weight in ordered[1:]:
        if abs(weight) != abs(scale):
            running, scale = call(np.multiply, running, scale / weight), weight
        running = call(np.add if weight == scale else np.subtract, running, node)
    if scale != 1 or not calls:
        call(np.multiply, running, scale)
    return [*calls[:-1], (*calls[-1][:2], total)]
