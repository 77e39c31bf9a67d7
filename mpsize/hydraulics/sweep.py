"""The deciding design sets of a very large room, found by balancing thousands of them at once.

The plain solver's steps are taken on arrays, with one entry for each set. A set is then passed over
if another needs as much pressure and draws as much water, and so fails whenever it does. Those that
are left, and any that did not settle here, get the ordinary calculation.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations
from typing import Any

import numpy as np

from mpsize.hydraulics.bounds import TIE
from mpsize.hydraulics.demand import Demand
from mpsize.hydraulics.design_sets import DesignSet, open_at_once
from mpsize.hydraulics.equations import LEAST_SLOPE, SmallEquations
from mpsize.hydraulics.matrix import Array
from mpsize.hydraulics.solver import PRESSURE_TOLERANCE, Network
from mpsize.hydraulics.system import NO_FLOW_GPM, SUCTION_PSI, System
from mpsize.job.model import Loss
from mpsize.values.findings import Progress
from mpsize.values.formulas import EXPONENT, PSI_PER_FOOT

MOST_STEPS = 25
_AT_ONCE = 2048
_STEP_GPM = 1e-3


def swept(system: System, room: DesignSet, progress: Progress | None = None) -> list[Demand]:
    count, size = open_at_once(system.job), len(room.sprinklers)
    sets = np.fromiter(chain.from_iterable(combinations(range(size), count)), np.intp)
    sets = sets.reshape(-1, count)
    sweep, parts = _Sweep(system, room), []
    for start in range(0, len(sets), _AT_ONCE):
        if progress:
            progress("Balancing design sets", start, len(sets))
        some = sets[start : start + _AT_ONCE]
        is_open = np.zeros((size, len(some)), bool)
        is_open[some.T, np.arange(len(some))] = True
        with np.errstate(all="ignore"):
            parts.append(sweep.balance(is_open))
    low, *needs = figures = np.concatenate(parts, axis=1)
    settled = np.isfinite(figures).all(axis=0)
    chosen = {
        *np.flatnonzero(~settled),
        *_unbeaten(np.array(needs), settled),
        *_unbeaten(np.array([*needs, needs[0] - low]), settled & (low < SUCTION_PSI)),
    }
    written = system.job.sprinklers
    names = ({room.sprinklers[member].at for member in sets[n]} for n in sorted(chosen))
    found = (tuple(s for s in written if s.at in each) for each in names)
    return [system.demand(DesignSet(room.place, sprinklers)) for sprinklers in found]


def _unbeaten(figures: Array, among: Array) -> Iterator[int]:
    """Enough of the sets that each of the rest is matched by one of them in every figure."""
    left = np.flatnonzero(among)
    left = left[np.argsort(-figures[0, left].round(4), kind="stable")]
    while len(left):
        yield left[0]
        left = left[(figures[:, left] > figures[:, left[:1]] + TIE).any(axis=0)]


def _lost(losses: Sequence[Loss], flow: Array) -> Any:
    curves = (each if isinstance(each, tuple) else ((0.0, each),) for each in losses)
    return sum(np.interp(flow, *np.transpose(curve)) for curve in curves)


class _ManyEquations(SmallEquations):
    """Every head and flow is an array. `losses` are those of the devices on each link."""

    def __init__(self, network: Network, losses: Mapping[int, Sequence[Loss]]) -> None:
        super().__init__(network.nodes, network.links, [0.0] * len(network.links), {})
        self._losses = losses

    def linearize(self, least_gpm: Any) -> Any:
        heads, conductance, surplus = self._heads, [0.0] * self._slots, [0.0] * len(self._heads)
        self._conductance, self._surplus, self._lines = conductance, surplus, []
        worst: Any = 0.0
        flow: Any
        for link, ((a, b, resistance), flow) in enumerate(
            zip(self._links, self._flows, strict=True)
        ):
            per_gpm = resistance * np.maximum(np.abs(flow), least_gpm) ** (EXPONENT - 1)
            error, slope = per_gpm * flow - heads[a] + heads[b], EXPONENT * per_gpm
            if losses := self._losses.get(link):
                lost = _lost(losses, flow)
                error, slope = (
                    error + lost,
                    slope + (_lost(losses, flow + _STEP_GPM) - lost) / _STEP_GPM,
                )
            worst = np.maximum(worst, np.abs(error))
            gain = 1 / np.maximum(slope, LEAST_SLOPE)
            flow = flow - gain * error
            conductance[self._slot[link]] += gain
            surplus[a] -= flow
            surplus[b] += flow
            self._lines.append((a, b, gain, flow))
        return worst


class _Sweep:
    def __init__(self, system: System, room: DesignSet) -> None:
        net = system.topology
        self._network, nodes, pipes = system.live(room)
        self._losses = {
            pipes.index(net.feed[node]): [device.loss for device in system.devices[node]]
            for node in nodes
            if node in system.devices
        }
        self._heights = PSI_PER_FOOT * np.array(net.height_ft)[nodes, None]
        ways = [net.feeding([e.node, *system.feed.fixed_nodes]) for e in system.opened(room)]
        # For each link, the sprinklers whose water, or a fixed flow beside it, may pass there.
        self._feeds = np.array(ways, float)[:, pipes].T

    def balance(self, is_open: Array) -> Array:
        """For each set: the lowest pressure on the water's way, the head at the supply, the flow,
        and the flow through each device. They are NaN where a set did not settle.
        """
        network = self._network
        equations: Any = _ManyEquations(network, self._losses)
        at = [emitter.node for emitter in network.emitters]
        _, k, base, least = np.array(network.emitters).T[:, :, None]
        drawn = [(node, 0.0, flow) for node, flow in network.draws]
        flows, needs = is_open * least, base + (least / k) ** 2
        off = np.full(is_open.shape[1], np.inf)
        for step in range(MOST_STEPS + 1):
            worst = np.maximum(off, equations.linearize(0.0 if step else flows.sum(axis=0) / 3))
            if step == MOST_STEPS or not (worst >= PRESSURE_TOLERANCE).any():
                break
            per_gpm = np.abs(flows) / (k * k)
            gain = is_open / (2 * per_gpm + LEAST_SLOPE)
            flows = flows - gain * (per_gpm * flows + base)
            heads, follows = (
                np.array(each[: len(at)])
                for each in equations.respond([*zip(at, gain, flows, strict=True), *drawn])
            )
            change = np.where(is_open, (needs - heads) / follows, -np.inf).max(axis=0)
            equations.step(change)
            heads += change * follows
            flows = flows + gain * heads
            off = (is_open * np.abs(flows * np.abs(flows) / (k * k) + base - heads)).max(axis=0)
        heads, in_links = map(np.array, equations.state())
        starts, ends, _ = zip(*network.links, strict=True)
        pressures = heads - self._heights
        lower = np.minimum(pressures[list(starts)], pressures[list(ends)])
        wet = (self._feeds @ is_open > 0) & (np.abs(in_links) > NO_FLOW_GPM)
        low = np.where(wet, lower, np.inf).min(axis=0)
        figures = np.array([low, heads[0], flows.sum(axis=0), *in_links[list(self._losses)]])
        return np.where(worst < PRESSURE_TOLERANCE, figures, np.nan)
