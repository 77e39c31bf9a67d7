"""The plain solver's steps on arrays, which have a column for each of many design sets."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mpsize.hydraulics import velocity
from mpsize.hydraulics.design_sets import DesignSet
from mpsize.hydraulics.equations import LEAST_SLOPE, SmallEquations
from mpsize.hydraulics.gates import SHUT_SLOPE
from mpsize.hydraulics.matrix import Array
from mpsize.hydraulics.solver import PRESSURE_TOLERANCE, Network
from mpsize.hydraulics.system import NO_FLOW_GPM, System
from mpsize.job.model import Loss
from mpsize.values.formulas import EXPONENT, PSI_PER_FOOT, velocity_pressure

# A set that needs more than these is left to the ordinary calculation.
MOST_STEPS = 25
_MOST_ROUNDS = 40
_STEP_GPM = 1e-3


def _lost(losses: Sequence[Loss], flow: Array) -> Any:
    curves = (each if isinstance(each, tuple) else ((0.0, each),) for each in losses)
    return sum(np.interp(flow, *np.transpose(curve)) for curve in curves)


class _Equations(SmallEquations):
    """`losses` are those of the devices on each link. `added` is resistance, by link."""

    def __init__(
        self, network: Network, one_way: Mapping[int, int], losses: Mapping[int, Sequence[Loss]]
    ) -> None:
        super().__init__(network.nodes, network.links, [0.0] * len(network.links), {})
        self._one_way, self._losses = one_way, losses
        self.added: Any = [0.0] * len(network.links)

    def linearize(self, least_gpm: Any) -> Any:
        heads, conductance, surplus = self._heads, [0.0] * self._slots, [0.0] * len(self._heads)
        self._conductance, self._surplus, self._lines = conductance, surplus, []
        worst: Any = 0.0
        for link, (a, b, resistance) in enumerate(self._links):
            flow: Any = self._flows[link]
            per_gpm = np.maximum(np.abs(flow), least_gpm) ** (EXPONENT - 1)
            per_gpm = per_gpm * (resistance + self.added[link])
            error, slope = per_gpm * flow - heads[a] + heads[b], EXPONENT * per_gpm
            if losses := self._losses.get(link):
                lost = _lost(losses, flow)
                error += lost
                slope += (_lost(losses, flow + _STEP_GPM) - lost) / _STEP_GPM
            if way := self._one_way.get(link):
                shut = SHUT_SLOPE * (way * flow < 0)
                error, slope = error + shut * flow, slope + shut
            worst = np.maximum(worst, np.abs(error))
            gain = 1 / np.maximum(slope, LEAST_SLOPE)
            flow = flow - gain * error
            conductance[self._slot[link]] += gain
            surplus[a] -= flow
            surplus[b] += flow
            self._lines.append((a, b, gain, flow))
        return worst


class _Balance:
    """`is_open` has a row for each sprinkler. `off` is the most psi by which each set is out."""

    def __init__(self, network: Network, equations: _Equations, is_open: Array) -> None:
        self.equations: Any = equations
        self._is_open, self._at = is_open, [emitter.node for emitter in network.emitters]
        _, self._k, self._base, self._least = np.array(network.emitters).T[:, :, None]
        self._drawn = [(node, 0.0, flow) for node, flow in network.draws]
        self.discharges = is_open * self._least
        self.settle(self.discharges.sum(axis=0) / 3, np.zeros((network.nodes, 1)))

    def settle(self, first_gpm: Any, taken: Array) -> None:
        """`taken` is the velocity pressure that a sprinkler does not see, by node."""
        is_open, k, flows = self._is_open, self._k, self.discharges
        base = self._base + taken[self._at]
        needs, off = base + (self._least / k) ** 2, np.inf
        for step in range(MOST_STEPS + 1):
            self.off = np.maximum(off, self.equations.linearize(0.0 if step else first_gpm))
            if step == MOST_STEPS or not (self.off >= PRESSURE_TOLERANCE).any():
                break
            per_gpm = np.abs(flows) / (k * k)
            gain = is_open / (2 * per_gpm + LEAST_SLOPE)
            flows = flows - gain * (per_gpm * flows + base)
            outlets = [*zip(self._at, gain, flows, strict=True), *self._drawn]
            heads, follows = (np.array(each[: len(k)]) for each in self.equations.respond(outlets))
            change = np.where(is_open, (needs - heads) / follows, -np.inf).max(axis=0)
            self.equations.step(change)
            heads += change * follows
            flows = flows + gain * heads
            off = (is_open * np.abs(flows * np.abs(flows) / (k * k) + base - heads)).max(axis=0)
        self.discharges = flows
        self.heads, self.flows = map(np.array, self.equations.state())


class ManySets:
    """For piping that `System.is_smooth`."""

    def __init__(self, system: System, room: DesignSet) -> None:
        net, live = system.topology, system.live(room)
        self._network, nodes, pipes = live
        self._ends = np.array([link[:2] for link in live.network.links]).T
        self._gates = system.gates(live)
        # No device is in a loop, so one link leads to each.
        self._losses = {
            pipes.index(net.feed[nodes[n]]): each for n, each in self._gates.losses.items()
        }
        self._shapes = system.shapes(live) if system.job.velocity_pressure else None
        self._heights = PSI_PER_FOOT * np.array(net.height_ft)[nodes, None]
        ways = [net.feeding([e.node, *system.feed.fixed_nodes]) for e in system.opened(room)]
        # For each link, the sprinklers whose water, or a fixed flow beside it, may pass there.
        self._feeds = np.array(ways, float)[:, pipes].T

    def balance(self, is_open: Array) -> Array:
        """For each set: the lowest pressure on the water's way, the head at the supply, the flow,
        and the flow and head at each device. They are NaN where a set did not settle.
        """
        equations = _Equations(self._network, self._gates.one_way, self._losses)
        found = _Balance(self._network, equations, is_open)
        settled = found.off < PRESSURE_TOLERANCE
        if self._shapes:
            settled &= self._allow_for_velocity(found, *map(np.array, self._shapes))
        lower = (found.heads - self._heights)[self._ends].min(axis=0)
        wet = (self._feeds @ is_open > 0) & (np.abs(found.flows) > NO_FLOW_GPM)
        figures = [
            np.where(wet, lower, np.inf).min(axis=0),
            found.heads[0],
            found.discharges.sum(axis=0),
        ]
        figures += [*found.flows[list(self._losses)], *found.heads[list(self._gates.losses)]]
        return np.where(settled, figures, np.nan)

    def _allow_for_velocity(self, found: _Balance, bores_in: Array, branches: Array) -> Any:
        """As `solve_with_velocity` does. Gives which sets settled."""
        starts, ends = self._ends[:, :, None]
        moving, column = np.abs(found.flows) > velocity.STILL_GPM, np.arange(len(found.off))
        up, down = np.where(found.flows > 0, [starts, ends], [ends, starts])

        def greatest(values: Array, node: Array) -> Array:
            by_node = np.zeros_like(found.heads)
            for value, at in zip(values, node, strict=True):
                by_node[at, column] = np.maximum(by_node[at, column], value)
            return by_node

        through = greatest(moving & ~branches[:, None], up) * greatest(moving, down) > 0
        turning = moving & branches[:, None] & through[up, column]
        taken, added = np.zeros_like(found.heads), np.zeros_like(found.flows)
        per_square = np.array([velocity_pressure(1.0, bore_in) for bore_in in bores_in])[:, None]
        for _ in range(_MOST_ROUNDS):
            now = through * greatest(moving * per_square * found.flows**2, down)
            power = np.maximum(np.abs(found.flows), velocity.STILL_GPM) ** EXPONENT
            lost = turning * now[up, column]
            moved = np.abs(np.concatenate([now - taken, added * power - lost])).max(axis=0)
            settled = (moved < velocity.SETTLED_PSI) & (found.off < PRESSURE_TOLERANCE)
            if settled.all():
                break
            taken, added = now, lost / power
            found.equations.added = added
            found.settle(0.0, taken)
        return settled & (found.off < PRESSURE_TOLERANCE)
