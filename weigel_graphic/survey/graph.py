"""Paths and independent loops in a graph. Every closed loop of a network's observations is a condition."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterable, Iterator, Sequence

Edge = tuple[Hashable, Hashable]
# Edge number → +1 where the edge is passed from tail to head, −1 the other way.
Path = dict[int, int]

# A triangle of directions closes with this many other edges. Anything longer waits until no such loop is left.
_SHORT = 5


class Graph:
    def __init__(self, edges: Sequence[Edge], admitted: Iterable[int] = ()) -> None:
        self._edges = edges
        self._steps: dict[Hashable, list[tuple[Hashable, int, int]]] = defaultdict(list)
        for number in admitted:
            self.admit(number)

    def admit(self, number: int) -> None:
        tail, head = self._edges[number]
        self._steps[tail].append((head, number, 1))
        self._steps[head].append((tail, number, -1))

    def paths_from(self, start: Hashable, longest: int | None = None) -> Iterator[tuple[Hashable, Path]]:
        """Each node within reach and a shortest path to it, the nearest first."""
        seen = {start}
        queue: deque[tuple[Hashable, Path]] = deque([(start, {})])
        while queue:
            node, path = queue.popleft()
            yield node, path
            if len(path) != longest:
                for neighbour, number, sign in self._steps[node]:
                    if neighbour not in seen:
                        seen.add(neighbour)
                        queue.append((neighbour, path | {number: sign}))

    def path(self, start: Hashable, end: Hashable, longest: int | None = None) -> Path | None:
        return next((path for node, path in self.paths_from(start, longest) if node == end), None)


def spanning_forest(edges: Sequence[Edge], roots: Iterable[Hashable] = ()) -> dict[Hashable, tuple[Hashable, Path]]:
    """For each node, the root of its tree and the path from there. The given roots are tried first."""
    graph = Graph(edges, range(len(edges)))
    forest: dict[Hashable, tuple[Hashable, Path]] = {}
    for root in (*roots, *(tail for tail, _ in edges)):
        if root not in forest:
            forest.update((node, (root, path)) for node, path in graph.paths_from(root))
    return forest


def independent_loops(edges: Sequence[Edge]) -> list[Path]:
    """A full set of short loops. Each has an edge that no earlier one has, so none follows from the others."""
    tree = {number for _, path in spanning_forest(edges).values() for number in path}
    graph = Graph(edges, sorted(tree))
    pending = [number for number in range(len(edges)) if number not in tree]
    loops: list[Path] = []
    longest = 0
    while pending:
        waiting = []
        for number in pending:
            tail, head = edges[number]
            back = graph.path(head, tail, longest)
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
