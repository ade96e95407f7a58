"""Stand-ins for arrays, which note what is computed from them and simplify it as they go."""

from __future__ import annotations

import functools
import math
import operator
from collections.abc import Callable, Hashable
from typing import Any, ParamSpec, TypeVar

import numpy as np

P = ParamSpec("P")
T = TypeVar("T")

_WIDEST_SCALE = 1e60  # a factor beyond it is applied at once, since dividing by it later could overflow
# What a test over all trials gives, where any value may occur.
_ANY_VALUE: dict[Any, bool | float] = {np.any: True, np.all: False, np.max: math.inf, np.min: -math.inf}


class Node:
    """An input, a call of `function` on nodes and constants, or a sum of nodes times their weights."""

    __slots__ = ("arguments", "atoms", "function", "index", "weights")

    def __init__(self, index: int, function: Any = None, arguments: tuple[Any, ...] = ()) -> None:
        self.index, self.function, self.arguments = index, function, arguments
        self.weights: tuple[float, ...] = ()
        self.atoms = {index: 1.0}  # a sum multiplied out, by the indices of nodes that are not sums


class Graph:
    """Each node comes after those it needs, and no two compute the same."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.inputs: list[Node] = []
        self._calls: dict[Hashable, Node] = {}
        self._sums: dict[Hashable, tuple[Node, float]] = {}

    def input(self) -> Symbol:
        self.inputs.append(node := self._new())
        return Symbol(self, node)

    def call(self, function: Any, *arguments: Any) -> Node:
        key = (function, *[each if isinstance(each, Node | float) else (id(each),) for each in arguments])
        if (node := self._calls.get(key)) is None:
            node = self._calls[key] = self._new(function, arguments)
        return node

    def add(self, first: Symbol, second: Symbol) -> Any:
        atoms = {index: weight * first.scale for index, weight in first.node.atoms.items()}
        for index, weight in second.node.atoms.items():
            old = atoms.pop(index, 0.0)
            if abs(new := old + weight * second.scale) > 1e-14 * abs(old):
                atoms[index] = new
        offset = first.offset + second.offset
        if not atoms:
            return np.float64(offset)
        lead = atoms[index := min(atoms)]
        if len(atoms) == 1:
            return Symbol(self, self.nodes[index], lead, offset)
        key = frozenset([(index, weight / lead) for index, weight in atoms.items()])
        if key not in self._sums:
            node = self._new(None, (first.node, second.node))
            node.weights, node.atoms = (first.scale, second.scale), atoms
            self._sums[key] = node, lead
        node, known = self._sums[key]
        return Symbol(self, node, lead / known, offset)

    def _new(self, function: Any = None, arguments: tuple[Any, ...] = ()) -> Node:
        self.nodes.append(node := Node(len(self.nodes), function, arguments))
        return node


def _operator(function: Any, *, reflected: bool = False) -> Callable[[Symbol, Any], Any]:
    if reflected:
        return lambda symbol, other: _apply(function, other, symbol)
    return lambda symbol, other: _apply(function, symbol, other)


class Symbol:
    """`scale` × the node + `offset`. Both are carried along, so that a chain of constants costs one call."""

    __slots__ = ("graph", "node", "offset", "scale")

    def __init__(self, graph: Graph, node: Node, scale: float = 1.0, offset: float = 0.0) -> None:
        self.graph, self.node, self.scale, self.offset = graph, node, scale, offset

    __add__, __radd__ = _operator(np.add), _operator(np.add, reflected=True)
    __sub__, __rsub__ = _operator(np.subtract), _operator(np.subtract, reflected=True)
    __mul__, __rmul__ = _operator(np.multiply), _operator(np.multiply, reflected=True)
    __truediv__, __rtruediv__ = _operator(np.divide), _operator(np.divide, reflected=True)
    __pow__, __rpow__ = _operator(np.power), _operator(np.power, reflected=True)
    __and__ = __rand__ = _operator(np.logical_and)
    __or__ = __ror__ = _operator(np.logical_or)
    __lt__, __le__ = _operator(np.less), _operator(np.less_equal)
    __gt__, __ge__ = _operator(np.greater), _operator(np.greater_equal)
    __eq__, __ne__ = _operator(np.equal), _operator(np.not_equal)

    def __neg__(self) -> Any:
        return _multiply(self, -1.0)

    def __abs__(self) -> Any:
        return _absolute(self)

    def __invert__(self) -> Any:
        return _apply(np.logical_not, self)

    def __getitem__(self, index: tuple[()]) -> Symbol:
        if index != ():
            raise TypeError("Recorded equations cannot pick trials: use an opaque function.")
        return self

    def __bool__(self) -> bool:
        raise TypeError("Recorded equations cannot branch on a value that varies: use np.where.")

    def __array_ufunc__(self, function: Any, method: str, *arguments: Any, **options: Any) -> Any:
        return _apply(function, *arguments) if method == "__call__" and not options else NotImplemented

    def __array_function__(self, function: Any, _types: Any, arguments: Any, options: Any) -> Any:
        if function in _ANY_VALUE and len(arguments) == 1 and not options:
            return _ANY_VALUE[function]
        return _apply(function, *arguments) if function is np.where else NotImplemented

    def unscaled(self) -> Node:
        """The node that gives this value when it is multiplied by `scale`."""
        return self.graph.call(np.add, self.node, self.offset / self.scale) if self.offset else self.node

    def computed(self) -> Node:
        node = self.node if self.scale == 1 else self.graph.call(np.multiply, self.node, self.scale)
        return self.graph.call(np.add, node, self.offset) if self.offset else node


def opaque(results: int = 0) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Mark a pure function that is recorded as one call. It returns an array, or a tuple of so many `results`.

    Whatever varies between trials must be a positional argument of its own.
    """

    def mark(function: Callable[P, T]) -> Callable[P, T]:
        @functools.wraps(function)
        def call(*arguments: Any) -> Any:
            if not any(isinstance(each, Symbol) for each in arguments):
                return function(*arguments)  # type: ignore[call-arg]
            whole = _call(function, *arguments)
            return tuple(_call(operator.getitem, whole, index) for index in range(results)) or whole

        return call  # type: ignore[return-value]

    return mark


def _apply(function: Any, *arguments: Any) -> Any:
    plain = [each if type(each) is Symbol else _constant(each) for each in arguments]
    rule = _RULES.get(function)
    result = rule(*plain) if rule and not any(type(each) is np.ndarray for each in plain) else None
    return _call(function, *plain) if result is None else result


def _constant(value: Any) -> Any:
    """A number as a float. An array of zeros is a number too, so that a load that is nothing drops out."""
    return (
        value
        if type(value) is np.ndarray and value.ndim and value.any()
        else float(np.sum(value) if type(value) is np.ndarray else value)
    )


def _call(function: Any, *arguments: Any) -> Symbol:
    graph = next(each.graph for each in arguments if type(each) is Symbol)
    return Symbol(
        graph,
        graph.call(function, *[each.computed() if type(each) is Symbol else each for each in arguments]),
    )


# Each rule below takes symbols and floats, and returns None where it knows nothing better than the call.


def _add(first: Any, second: Any) -> Any:
    if type(first) is not Symbol:
        first, second = second, first
    if type(second) is Symbol:
        return first.graph.add(first, second)
    return (
        Symbol(first.graph, first.node, first.scale, first.offset + second) if math.isfinite(second) else None
    )


def _multiply(first: Any, second: Any) -> Any:
    if type(first) is not Symbol:
        first, second = second, first
    if type(second) is Symbol:
        factors = sorted((first.unscaled(), second.unscaled()), key=operator.attrgetter("index"))
        return _multiply(
            Symbol(first.graph, first.graph.call(np.multiply, *factors)), first.scale * second.scale
        )
    scale = first.scale * second
    if second and not 1 / _WIDEST_SCALE < abs(scale) < _WIDEST_SCALE:
        return _call(np.multiply, first, second)
    return (
        Symbol(first.graph, first.node, scale, first.offset * second)
        if scale
        else np.float64(first.offset * second)
    )


def _divide(first: Any, second: Any) -> Any:
    if type(second) is not Symbol:
        return _multiply(first, 1 / second) if second else None
    above, scale = (first.unscaled(), first.scale) if type(first) is Symbol else (1.0, first)
    return _multiply(
        Symbol(second.graph, second.graph.call(np.divide, above, second.unscaled())), scale / second.scale
    )


def _extreme(function: Any, mirrored: Any, first: Any, second: Any) -> Any:
    if type(first) is not Symbol:
        first, second = second, first
    if type(second) is Symbol and (first.node, first.scale) == (second.node, second.scale):
        return Symbol(first.graph, first.node, first.scale, float(function(first.offset, second.offset)))
    other = _multiply(second, 1 / first.scale).computed() if type(second) is Symbol else second / first.scale
    node = first.graph.call(function if first.scale > 0 else mirrored, first.unscaled(), other)
    return Symbol(first.graph, node, first.scale)


def _absolute(value: Symbol) -> Symbol:
    return Symbol(value.graph, value.graph.call(np.absolute, value.unscaled()), abs(value.scale))


def _root(value: Symbol) -> Symbol | None:
    if value.scale < 0:
        return None
    return Symbol(value.graph, value.graph.call(np.sqrt, value.unscaled()), math.sqrt(value.scale))


def _where(condition: Any, chosen: Any, other: Any) -> Any:
    if type(condition) is Symbol:
        return None
    value = chosen if condition else other
    return value if type(value) is Symbol else np.float64(value)


_RULES: dict[Any, Callable[..., Any]] = {
    np.add: _add,
    np.subtract: lambda first, second: _add(first, -second),
    np.multiply: _multiply,
    np.divide: _divide,
    np.negative: operator.neg,
    np.radians: lambda value: _multiply(value, math.pi / 180),
    np.power: lambda value, power: _multiply(value, value) if type(power) is float and power == 2 else None,
    np.maximum: functools.partial(_extreme, np.maximum, np.minimum),
    np.minimum: functools.partial(_extreme, np.minimum, np.maximum),
    np.absolute: _absolute,
    np.sqrt: _root,
    np.where: _where,
}
