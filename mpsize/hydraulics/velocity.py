"""Allowing for velocity pressure.

Where water runs on straight through a node, a sprinkler or a branch there sees the total pressure
less the velocity pressure of the incoming pipe. End sprinklers and bullhead tees see it all.
"""

from collections.abc import Callable, Sequence

from mpsize.hydraulics.solver import Network, Solution
from mpsize.values.errors import SolveError
from mpsize.values.formulas import EXPONENT, velocity_pressure
from mpsize.values.wording import key

STILL_GPM = 0.05
SETTLED_PSI = 1e-4
_MOST_ROUNDS = 1500
# A branch in a loop that its velocity pressure nearly stops creeps toward its answer. After so many
# rounds it takes longer steps, which changes the way to the answer and not the test of it.
_PATIENT_ROUNDS, _TRICKLE_GPM, _HASTE = 600, 1.0, 8


def solve_with_velocity(
    network: Network,
    bores_in: Sequence[float],
    branches: Sequence[bool],
    solve: Callable[[Network], Solution],
) -> tuple[Solution, list[float]]:
    """The balance, and the velocity pressure taken off at each node.

    Which pipes run through and which branch off is settled once, from the balance at total
    pressure. A branch's loss enters as added resistance and not as a fixed drop, which would push
    water backward in a loop whenever the flow changed sign.
    """
    solution = solve(network)
    incoming: dict[int, list[int]] = {}
    leaves_from: dict[int, int] = {}
    for link, ((a, b, _), flow) in enumerate(zip(network.links, solution.flows, strict=True)):
        if abs(flow) > STILL_GPM:
            leaves_from[link] = a if flow > 0 else b
            incoming.setdefault(b if flow > 0 else a, []).append(link)
    through = {node for link, node in leaves_from.items() if not branches[link]} & set(incoming)
    turning = {link: n for link, n in leaves_from.items() if branches[link] and n in through}
    taken = [0.0] * network.nodes
    added = dict.fromkeys(turning, 0.0)
    for round_ in range(_MOST_ROUNDS):
        flows = solution.flows
        moved = 0.0
        for node in through:
            now = max(velocity_pressure(flows[link], bores_in[link]) for link in incoming[node])
            moved = max(moved, abs(now - taken[node]))
            taken[node] = now
        links = list(network.links)
        for link, node in turning.items():
            power = max(abs(flows[link]), STILL_GPM) ** EXPONENT
            moved = max(moved, abs(added[link] * power - taken[node]))
            before, added[link] = added[link], taken[node] / power
            creeping = abs(added[link] - before) < before / _HASTE / 2
            if round_ > _PATIENT_ROUNDS and creeping and abs(flows[link]) < _TRICKLE_GPM:
                hastened = before * (added[link] / before) ** _HASTE
                added[link] = min(hastened, taken[node] / STILL_GPM**EXPONENT)
            a, b, resistance = links[link]
            links[link] = (a, b, resistance + added[link])
        if moved < SETTLED_PSI:
            return solution, taken
        emitters = [e._replace(base_psi=e.base_psi + taken[e.node]) for e in network.emitters]
        solution = solve(network._replace(links=links, emitters=emitters, guess=flows))
    raise SolveError(
        "The velocity pressures did not settle, so there is no result. "
        f"Calculate the job without {key('velocity_pressure')}, or enlarge its fastest pipes."
    )
