"""The pipes' share of one Newton step, in plain Python. Right for house-sized problems.

Linearized, each pipe is a conductance, and the step is a resistor network. It is solved for two
cases at once: the supply head unchanged, and the supply head raised by 1 psi.
"""

from collections.abc import Mapping, Sequence
from typing import Protocol

from mpsize.values.formulas import EXPONENT

# A pipe with no flow or no length has no slope. The floor enters the step only, never the
# residuals, so it changes the way to the answer and not the answer.
LEAST_SLOPE = 1e-8

# Start node, end node, and psi lost at 1 gpm.
Link = tuple[int, int, float]
# A sprinkler, linearized: its node, its conductance, and its flow if the head stays as it is.
Outlet = tuple[int, float, float]


# What a device adds to a link's loss: so many psi, and so many more for each gpm.
Extras = Mapping[int, tuple[float, float]]


class Equations(Protocol):
    def linearize(self, least_gpm: float) -> float:
        """Take slopes at the present flows, or at `least_gpm`; return the worst pressure error."""

    def respond(self, outlets: Sequence[Outlet]) -> tuple[list[float], list[float]]:
        """Each outlet's head with the supply unchanged, and its gain per psi at the supply."""

    def step(self, supply_change: float) -> None:
        """Move every head and flow."""

    def state(self) -> tuple[list[float], list[float]]:
        """Heads by node and flows by link."""


class SmallEquations:
    """Eliminates nodes in order of fewest neighbors, so a tree costs one pass."""

    def __init__(
        self, nodes: int, links: Sequence[Link], flows: Sequence[float], extras: Extras
    ) -> None:
        self._links = links
        self._extras = (
            [extras.get(n, (0.0, 0.0)) for n in range(len(links))]
            if extras
            else [(0.0, 0.0)] * len(links)
        )
        self._flows = list(flows)
        self._heads = [0.0] * nodes
        self._plan(nodes)

    def _plan(self, nodes: int) -> None:
        """Give each pair of joined nodes a slot, and list the work of each elimination."""
        joined: list[dict[int, int]] = [{} for _ in range(nodes)]
        slots = 0
        self._slot = []
        for a, b, _ in self._links:
            if b not in joined[a]:
                joined[a][b] = joined[b][a] = slots
                slots += 1
            self._slot.append(joined[a][b])
        self._steps = []
        left = list(range(nodes - 1, 0, -1))
        most = 1
        while left:
            kept = []
            for node in left:
                if len(joined[node]) > most:
                    kept.append(node)
                    continue
                near = list(joined[node].items())
                fills = []
                for index, (a, slot_a) in enumerate(near):
                    del joined[a][node]
                    for b, slot_b in near[:index]:
                        if b not in joined[a]:
                            joined[a][b] = joined[b][a] = slots
                            slots += 1
                        fills.append((slot_a, slot_b, joined[a][b]))
                self._steps.append((node, near, fills))
            left = kept
            most += 1
        self._slots = slots

    def linearize(self, least_gpm: float) -> float:
        heads = self._heads
        self._conductance = conductance = [0.0] * self._slots
        self._surplus = surplus = [0.0] * len(heads)
        lines: list[tuple[int, int, float, float]] = []
        self._lines = lines
        worst = 0.0
        power = EXPONENT - 1
        for (a, b, resistance), slot, flow, (drop, more) in zip(
            self._links, self._slot, self._flows, self._extras, strict=True
        ):
            per_gpm = resistance * abs(flow) ** power
            error = (per_gpm + more) * flow + drop - heads[a] + heads[b]
            if error > worst or -error > worst:
                worst = abs(error)
            if least_gpm and not flow:
                per_gpm = resistance * least_gpm**power
            slope = EXPONENT * per_gpm + more
            gain = 1 / (slope if slope > LEAST_SLOPE else LEAST_SLOPE)
            flow -= gain * error
            conductance[slot] += gain
            surplus[a] -= flow
            surplus[b] += flow
            lines.append((a, b, gain, flow))
        return worst

    def respond(self, outlets: Sequence[Outlet]) -> tuple[list[float], list[float]]:
        heads, conductance, surplus = self._heads, self._conductance, self._surplus
        leak = [0.0] * len(heads)
        for node, gain, flow in outlets:
            leak[node] += gain
            surplus[node] -= flow + gain * heads[node]
        for node, near, fills in self._steps:
            own = total = leak[node]
            for _, slot in near:
                # Not in place: in a sweep these are arrays.
                total = total + conductance[slot]
            for first, second, target in fills:
                conductance[target] += conductance[first] * conductance[second] / total
            extra = surplus[node]
            for other, slot in near:
                conductance[slot] = share = conductance[slot] / total
                leak[other] += share * own
                surplus[other] += share * extra
            surplus[node] = extra / total
        self._fixed = fixed = [0.0] * len(heads)
        self._follows = follows = [1.0] * len(heads)
        for node, near, _ in reversed(self._steps):
            change, follow = surplus[node], 0.0
            for other, slot in near:
                change += conductance[slot] * fixed[other]
                follow += conductance[slot] * follows[other]
            fixed[node], follows[node] = change, follow
        return [heads[n] + fixed[n] for n, _, _ in outlets], [follows[n] for n, _, _ in outlets]

    def step(self, supply_change: float) -> None:
        change = [u + supply_change * w for u, w in zip(self._fixed, self._follows, strict=True)]
        self._flows = [flow + gain * (change[a] - change[b]) for a, b, gain, flow in self._lines]
        self._heads = [head + more for head, more in zip(self._heads, change, strict=True)]

    def state(self) -> tuple[list[float], list[float]]:
        return self._heads, self._flows
