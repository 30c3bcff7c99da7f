"""Paths and independent loops in a graph. Every closed loop of a network's observations is a condition."""

from collections import defaultdict, deque
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

Node = TypeVar("Node")
Edge = tuple[Hashable, Hashable]
# Edge number → +1 where the edge is passed from tail to head, −1 the other way.
Path = dict[int, int]
# Node → the node before it, and the edge from there with its sign. A root has None.
Tree = dict[Hashable, tuple[Hashable, int, int] | None]

# A triangle of directions closes with this many other edges. Anything longer waits until no such loop is left.
_SHORT = 5


def reachable(neighbours: Mapping[Node, Iterable[Node]], starts: Iterable[Node]) -> set[Node]:
    found = set(starts)
    fresh = set(found)
    while fresh := {other for node in fresh for other in neighbours[node]} - found:
        found |= fresh
    return found


class Graph:
    def __init__(self, edges: Sequence[Edge], admitted: Iterable[int] | None = None) -> None:
        """Only the admitted edges can be passed. Unless they are named, all are."""
        self._edges = edges
        self._steps: dict[Hashable, list[tuple[Hashable, int, int]]] = defaultdict(list)
        for number in range(len(edges)) if admitted is None else admitted:
            self.admit(number)

    def admit(self, number: int) -> None:
        tail, head = self._edges[number]
        self._steps[tail].append((head, number, 1))
        self._steps[head].append((tail, number, -1))

    def search(self, start: Hashable, tree: Tree, longest: int | None = None) -> Iterator[Hashable]:
        """Each node that is not yet in the tree, the nearest first. It is entered there with the step to it."""
        tree[start] = None
        queue = deque([(start, 0)])
        while queue:
            node, length = queue.popleft()
            yield node
            if length != longest:
                for neighbour, number, sign in self._steps[node]:
                    if neighbour not in tree:
                        tree[neighbour] = node, number, sign
                        queue.append((neighbour, length + 1))

    def path(self, start: Hashable, ends: Container[Hashable], longest: int | None = None) -> Path | None:
        """The shortest to any of the ends."""
        tree: Tree = {}
        return next((_traced(tree, node) for node in self.search(start, tree, longest) if node in ends), None)


def _traced(tree: Tree, node: Hashable) -> Path:
    """From the root to this node."""
    steps = []
    while step := tree[node]:
        node, number, sign = step
        steps.append((number, sign))
    return dict(reversed(steps))


def _forest(edges: Sequence[Edge], roots: Iterable[Hashable] = ()) -> tuple[Tree, dict[Hashable, Hashable]]:
    graph, tree, root_of = Graph(edges), Tree(), dict[Hashable, Hashable]()
    for root in (*roots, *(tail for tail, _ in edges)):
        if root not in tree:
            root_of.update(dict.fromkeys(graph.search(root, tree), root))
    return tree, root_of


def spanning_forest(edges: Sequence[Edge], roots: Iterable[Hashable] = ()) -> dict[Hashable, tuple[Hashable, Path]]:
    """For each node, the root of its tree and the path from there. The given roots are tried first."""
    tree, root_of = _forest(edges, roots)
    return {node: (root, _traced(tree, node)) for node, root in root_of.items()}


def independent_loops(edges: Sequence[Edge]) -> list[Path]:
    """A full set of short loops. Each has an edge that no earlier one has, so none follows from the others."""
    tree = {step[1] for step in _forest(edges)[0].values() if step}
    graph = Graph(edges, sorted(tree))
    pending = [number for number in range(len(edges)) if number not in tree]
    loops: list[Path] = []
    longest = 0
    while pending:
        waiting = []
        for number in pending:
            tail, head = edges[number]
            back = graph.path(head, {tail}, longest if len(pending) > 1 else None)
            if back is None:
                waiting.append(number)
            else:
                loops.append({number: 1} | back)
                graph.admit(number)
                longest = min(longest, _SHORT)
        if len(waiting) == len(pending):
            longest += 1 + longest // _SHORT
        pending = waiting
    return loops
