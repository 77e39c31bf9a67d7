"""The node and pipe sheets of one balance."""

import math
from collections import Counter
from typing import NamedTuple

from mpsize.hydraulics.demand import device_losses
from mpsize.hydraulics.design_sets import DesignSet
from mpsize.hydraulics.system import NO_FLOW_GPM, Balance, System
from mpsize.job.model import Pipe
from mpsize.job.runs import Run
from mpsize.values.formulas import EXPONENT, PSI_PER_FOOT, friction_per_foot, velocity_fps


class NodeRow(NamedTuple):
    """`pressure_psi` is the total pressure; a sprinkler sees `velocity_psi` less.

    `elevation_ft` is above the first node. Unless `measured`, it is only assumed.
    """

    name: str
    elevation_ft: float
    k: float | None
    pressure_psi: float
    velocity_psi: float
    discharge_gpm: float
    least_gpm: float | None
    flowing: bool
    measured: bool
    drawn_gpm: float


class PipeRow(NamedTuple):
    """A pipe in the direction of its flow. `forward` if that is the way it was written.

    `path_place` counts from the governing sprinkler back to the supply; None off that path.
    """

    pipe: Pipe
    run: Run
    forward: bool
    flow_gpm: float
    added_gpm: float
    psi_per_foot: float
    friction_psi: float
    elevation_psi: float
    downstream_psi: float
    velocity_fps: float
    equivalent_k: float | None
    path_place: int | None
    device_psi: float
    shut: bool

    @property
    def ends(self) -> tuple[str, str]:
        """Upstream, then downstream."""
        pipe = self.pipe
        return (pipe.start, pipe.end) if self.forward else (pipe.end, pipe.start)


def _drawn(system: System) -> dict[int, float]:
    draws = system.feed.draws
    return {node: sum(flow for at, flow in draws if at == node) for node, _ in draws}


def _pressures(system: System, balance: Balance) -> list[float]:
    heights = system.topology.height_ft
    return [head - PSI_PER_FOOT * z for head, z in zip(balance.heads, heights, strict=True)]


def node_rows(system: System, design_set: DesignSet, balance: Balance) -> list[NodeRow]:
    topology = system.topology
    k_factors = {sprinkler.at: sprinkler.k for sprinkler in system.job.sprinklers}
    discharges = dict(zip(design_set.names, balance.discharges, strict=True))
    least = {topology.names[e.node]: e.least_gpm for e in system.opened(design_set)}
    pipes = zip(topology.ends, balance.flows, strict=True)
    flowing = {node for ends, flow in pipes if abs(flow) > NO_FLOW_GPM for node in ends}
    pressures = _pressures(system, balance)
    drawn = _drawn(system)
    return [
        NodeRow(
            name,
            topology.height_ft[node],
            k_factors.get(name),
            pressures[node],
            balance.velocity_psi[node],
            discharges.get(name, 0.0),
            least.get(name),
            node in flowing,
            name in system.job.measured,
            drawn.get(node, 0.0),
        )
        for node, name in enumerate(topology.names)
    ]


def _way_back(ways: list[tuple[int, int]], flows: list[float], node: int) -> dict[int, int]:
    """The place of each pipe on the way from a node to the supply, against the greatest flow."""
    main_feed: dict[int, int] = {}
    for index, ((_, down), flow) in enumerate(zip(ways, flows, strict=True)):
        if flow > NO_FLOW_GPM and (down not in main_feed or flow > flows[main_feed[down]] + 1e-6):
            main_feed[down] = index
    path: dict[int, int] = {}
    while node in main_feed and main_feed[node] not in path:
        path[main_feed[node]] = len(path)
        node = ways[main_feed[node]][0]
    return path


def pipe_rows(
    system: System, design_set: DesignSet, balance: Balance, governing: str
) -> list[PipeRow]:
    """Every pipe, from the supply outward."""
    topology, heights = system.topology, system.topology.height_ft
    pressures, flows = _pressures(system, balance), list(map(abs, balance.flows))
    forward = [flow >= -1e-9 for flow in balance.flows]
    ways = [ends if f else ends[::-1] for ends, f in zip(topology.ends, forward, strict=True)]
    path = _way_back(ways, flows, topology.number[governing])
    leaving = Counter(up for (up, _), flow in zip(ways, flows, strict=True) if flow > NO_FLOW_GPM)
    added = _drawn(system)
    for emitter, flow in zip(system.opened(design_set), balance.discharges, strict=True):
        added[emitter.node] = flow + added.get(emitter.node, 0.0)
    lost = {topology.number[name]: psi for name, psi in device_losses(balance.in_line).items()}
    rows = []
    for index, (pipe, run) in enumerate(zip(system.job.pipes, system.runs, strict=True)):
        (up, down), flow = ways[index], flows[index]
        _, _, bore_in, c = run.section
        flowing = flow > NO_FLOW_GPM
        at_junction = flowing and leaving[up] > 1 and pressures[up] > 0
        rows.append(
            PipeRow(
                pipe,
                run,
                forward[index],
                flow,
                added.get(down, 0.0),
                friction_per_foot(flow, bore_in, c),
                system.resistances[index] * flow**EXPONENT,
                PSI_PER_FOOT * (heights[down] - heights[up]),
                pressures[down],
                velocity_fps(flow, bore_in),
                flow / math.sqrt(pressures[up]) if at_junction else None,
                path.get(index),
                lost.get(down, 0.0) if flowing else 0.0,
                index in balance.shut,
            )
        )
    count = len(heights)
    outward = [a * count + b if a > b else b * count + a for a, b in ways]
    return [rows[index] for index in sorted(range(len(rows)), key=outward.__getitem__)]
