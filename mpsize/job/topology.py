"""How the pipes connect: what feeds what, where the loops are, and how high each node stands."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence


class Topology:
    """The network by number. Node 0 is the supply, and pipes keep their place in the job.

    Nodes are numbered outward by developed length, so a node's feeder always has a lower number,
    and nothing depends on the order or direction in which the pipes were written. Nodes that water
    cannot reach get no number, and their pipes have the ends (-1, -1).

    A pipe in `check_valves` that lies in a loop passes water only from its first node to its
    second. On a single way it can only have been installed with the flow, however it was written.
    """

    def __init__(
        self,
        source: str,
        pipes: Sequence[tuple[str, str, float]],
        heights: Mapping[str, float],
        sprinklers: Collection[str],
        check_valves: Collection[int] = (),
    ) -> None:
        self._spread(source, pipes, heights, ())
        # The loop that each pipe lies in, or None. Loops that share a pipe count as one.
        self.loop_of = self._loops()
        self.one_way = {pipe for pipe in check_valves if self.loop_of[pipe] is not None}
        # The nodes that check valves shut off. If there are any, the valves are taken as open.
        self.shut_off: list[str] = []
        if self.one_way:
            reached = self.names
            self._spread(source, pipes, heights, self.one_way)
            self.shut_off = [name for name in reached if name not in self.number]
            if self.shut_off:
                self.one_way = set()
                self._spread(source, pipes, heights, ())
        # Nodes in a loop, or between one and the supply. All others hang from these as trees.
        self.in_core = self.upstream_of(node for pipe in self.chords for node in self.ends[pipe])
        # Whether each pipe can carry sprinkler water.
        self.fire = self.feeding(self.number[s] for s in sprinklers if s in self.number)

    def _spread(
        self,
        source: str,
        pipes: Sequence[tuple[str, str, float]],
        heights: Mapping[str, float],
        one_way: Collection[int],
    ) -> None:
        touching: defaultdict[str, list[int]] = defaultdict(list)
        for index, (a, b, _) in enumerate(pipes):
            touching[a].append(index)
            if index not in one_way:
                touching[b].append(index)
        number: dict[str, int] = {}
        reached, waiting = [], [(0.0, source, -1, -1)]
        nearest: dict[str, float] = {}
        while waiting:
            distance, name, _, _ = step = heapq.heappop(waiting)
            if name in number:
                continue
            node = number[name] = len(number)
            reached.append(step)
            for index in touching[name]:
                a, b, length = pipes[index]
                other, length = b if a == name else a, distance + length
                if length < nearest.get(other, math.inf):
                    nearest[other] = length
                    heapq.heappush(waiting, (length, other, node, index))
        self.number, self.names = number, list(number)
        self.distance_ft = [step[0] for step in reached]
        self.parent = [step[2] for step in reached]
        self.feed = [step[3] for step in reached]  # the pipe from the parent
        self.height_ft: list[float] = []  # above node 0; one that is not given is its parent's
        for name, parent in zip(self.names, self.parent, strict=True):
            self.height_ft.append(heights.get(name, self.height_ft[parent] if parent >= 0 else 0.0))
        self.ends = [(number.get(a, -1), number.get(b, -1)) for a, b, _ in pipes]
        feeds = set(self.feed)
        # The pipes that close a loop.
        self.chords = [p for p, ends in enumerate(self.ends) if p not in feeds and -1 not in ends]

    def _loops(self) -> list[int | None]:
        """Each chord joins the pipes between its ends into one loop. A loop already found is
        crossed in one step, to its top, which keeps a large grid quick.
        """
        joined = [-1] * len(self.ends)  # a later chord of the pipe's loop; the last has itself
        top = joined.copy()
        feed, parent = self.feed, self.parent
        for chord in self.chords:
            joined[chord] = chord
            a, b = self.ends[chord]
            while a != b:
                if a > b:
                    a, b = b, a
                pipe = feed[b]
                while joined[pipe] >= 0 and joined[pipe] != pipe:
                    joined[pipe] = joined[joined[pipe]]
                    pipe = joined[pipe]
                b = top[pipe] if top[pipe] >= 0 else parent[b]
                joined[pipe] = chord
                if not 0 <= top[chord] <= b:
                    top[chord] = b
        for chord in reversed(self.chords):
            joined[chord] = joined[joined[chord]]
        return [joined[chord] if chord >= 0 else None for chord in joined]

    def feeding(self, nodes: Iterable[int]) -> list[bool]:
        """For each pipe, whether water can pass through it on the way to one of these nodes."""
        on_way = {self.feed[n] for n, marked in enumerate(self.upstream_of(nodes)) if marked and n}
        loops = {self.loop_of[pipe] for pipe in on_way} - {None}
        return [pipe in on_way or loop in loops for pipe, loop in enumerate(self.loop_of)]

    @property
    def fire_loops(self) -> bool:
        """Whether sprinkler water has more than one way to go."""
        return any(self.fire[pipe] for pipe in self.chords)

    def shared(self, nodes: Iterable[int]) -> int:
        """The last node that the shortest ways to all of these have in common."""
        left = set(nodes)
        while len(left) > 1:
            farthest = max(left)
            left = left - {farthest} | {self.parent[farthest]}
        return min(left, default=0)

    def is_past(self, node: int, other: int) -> bool:
        """Whether the shortest way to a node passes, or ends at, the other."""
        while node > other:
            node = self.parent[node]
        return node == other

    def first_tee(self, stops: Collection[str]) -> int:
        """The first node where the piping divides or ends, or that is one of `stops`."""
        pipes = Counter(node for ends in self.ends for node in ends)
        node = 0
        # Up to there, nodes are numbered one after another.
        while pipes[node] == (2 if node else 1) and self.names[node] not in stops:
            node += 1
        return node

    def upstream_of(self, nodes: Iterable[int]) -> list[bool]:
        """For each node, whether it is one of these or lies on the shortest way to one."""
        marked = [False] * len(self.names)
        marked[0] = True
        for node in nodes:
            while not marked[node]:
                marked[node] = True
                node = self.parent[node]
        return marked

    def path(self, node: int) -> list[int]:
        """The pipes from a node back to the supply, by the shortest way."""
        pipes = []
        while node:
            pipes.append(self.feed[node])
            node = self.parent[node]
        return pipes

    def feeder(self, pipe: int) -> int | None:
        """The pipe that feeds this one, or None at the supply."""
        node = min(self.ends[pipe])
        return self.feed[node] if node else None
