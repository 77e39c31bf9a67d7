"""Check valves and in-line devices: links whose loss depends on which way the water goes.

A device's loss does not fade with the flow, so in a loop it can hold a pipe still, as a check valve
does. Each gate is therefore forward, backward or shut. The network is solved with the gates as they
stand, the one that most disagrees with the result is moved, and so on until none does.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from mpsize.hydraulics.equations import Extras, Link
from mpsize.hydraulics.solver import Network, Solution
from mpsize.job.model import Loss
from mpsize.supply.part import loss_at
from mpsize.values.errors import SolveError

SHUT_SLOPE = 1e7
_STILL_GPM = 1e-4
_SETTLED_PSI = 1e-4
_MOST_ROUNDS = 500
# A curve is followed by its own slope at first. Its steepest is slower, but cannot overshoot.
_QUICK_ROUNDS = 12


class Gates(NamedTuple):
    """`one_way` gives the only direction of a link, 1 or -1. `losses` gives the devices at a node,
    which all the water that enters it must pass.
    """

    one_way: Mapping[int, int]
    losses: Mapping[int, Sequence[Loss]]


def inflows(network: Network, flows: Sequence[float], nodes: Collection[int]) -> dict[int, float]:
    found = dict.fromkeys(nodes, 0.0)
    for (a, b, _), flow in zip(network.links, flows, strict=True):
        if (node := b if flow > 0 else a) in found:
            found[node] += abs(flow)
    return found


def _entered(link: Link, way: int) -> int:
    return link[1] if way > 0 else link[0]


def _loss(losses: Sequence[Loss], flow_gpm: float) -> float:
    return sum(loss_at(loss, flow_gpm)[0] for loss in losses)


def _steepest(losses: Sequence[Loss]) -> float:
    curves = (loss for loss in losses if isinstance(loss, tuple))
    return sum(max((y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(c)) for c in curves)


def solve_with_gates(
    network: Network, gates: Gates, solve: Callable[[Network], Solution]
) -> Solution:
    links = network.links
    ways = {n: 1 for n, (a, b, _) in enumerate(links) if a in gates.losses or b in gates.losses}
    ways |= gates.one_way
    flows = network.guess
    for round_ in range(_MOST_ROUNDS):
        entering = inflows(network, flows, gates.losses)
        extras = {}
        for link, way in ways.items():
            node = _entered(links[link], way)
            if not way:
                extras[link] = (0.0, SHUT_SLOPE)
            elif node in gates.losses:
                losses, total = gates.losses[node], entering[node]
                slope = _steepest(losses)
                if round_ < _QUICK_ROUNDS:
                    slope = (_loss(losses, total + 1e-3) - _loss(losses, total)) / 1e-3
                extras[link] = (way * _loss(losses, total) - slope * flows[link], slope)
        solution = solve(network._replace(guess=flows, extras=extras))
        flows = solution.flows
        moved = _move_one(network, gates, ways, solution)
        if not moved and _settled(network, gates, ways, extras, flows):
            return solution._replace(
                flows=[q if ways.get(n, 1) else 0.0 for n, q in enumerate(flows)]
            )
    raise SolveError("The check valves and devices did not settle, so there is no result.")


def _settled(
    network: Network, gates: Gates, ways: dict[int, int], extras: Extras, flows: Sequence[float]
) -> bool:
    """Whether each device's straight line met its curve at the flow that came out."""
    entering = inflows(network, flows, gates.losses)
    for link, (drop, slope) in extras.items():
        node = _entered(network.links[link], ways[link])
        true = _loss(gates.losses[node], entering[node]) if ways[link] else None
        if true is not None and abs(drop + slope * flows[link] - ways[link] * true) > _SETTLED_PSI:
            return False
    return True


def _move_one(network: Network, gates: Gates, ways: dict[int, int], solution: Solution) -> bool:
    """Shut the gate that leaks most the wrong way; else open the one that is pushed hardest."""
    leak, link = min(((way * solution.flows[n], n) for n, way in ways.items()), default=(0.0, 0))
    if leak < -_STILL_GPM:
        ways[link] = 0
        return True
    entering = inflows(network, solution.flows, gates.losses)
    pushes = []
    for link in (link for link, way in ways.items() if not way):
        a, b, _ = network.links[link]
        for way, start, end in ((1, a, b), (-1, b, a)):
            if gates.one_way.get(link, way) == way:
                held = _loss(gates.losses.get(end, ()), entering.get(end, 0.0))
                pushes.append((solution.heads[start] - solution.heads[end] - held, link, way))
    push, link, way = max(pushes, default=(0.0, 0, 0))
    if push > _SETTLED_PSI:
        ways[link] = way
    return push > _SETTLED_PSI
