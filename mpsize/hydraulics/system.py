"""A job's piping and supply, ready to be balanced for any set of open sprinklers."""

import math
from collections.abc import Callable, Collection
from functools import cached_property, partial
from typing import NamedTuple

from mpsize.hydraulics.demand import Demand, InLine, device_losses
from mpsize.hydraulics.design_sets import DesignSet, least_flow
from mpsize.hydraulics.feed import Feed
from mpsize.hydraulics.gates import Gates, inflows, solve_with_gates
from mpsize.hydraulics.network import Live, Skeleton, live_network
from mpsize.hydraulics.solver import Emitter, Network, Solution, solve_demand, solve_on_supply
from mpsize.hydraulics.velocity import solve_with_velocity
from mpsize.job.model import Device, Job
from mpsize.job.runs import resistance, run_of
from mpsize.supply.device import DevicePart, devices_on_way
from mpsize.values.errors import SolveError
from mpsize.values.formulas import EXPONENT, PSI_PER_FOOT

_VERIFIED_PSI = 1e-3
NO_FLOW_GPM = 0.005
# A pressure below this would print as less than zero.
SUCTION_PSI = -0.005


class Balance(NamedTuple):
    """The whole network, by the topology's numbers. A flow is positive from a pipe's start.

    `shut` holds the pipes that a check valve or a device holds still.
    """

    heads: list[float]
    flows: list[float]
    discharges: list[float]
    velocity_psi: list[float]
    in_line: list[InLine]
    shut: set[int]


class System:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.topology = topology = job.topology
        self.feed = Feed(job)
        self.runs = [run_of(pipe, job.catalog) for pipe in job.pipes]
        self.resistances = list(map(resistance, job.pipes, self.runs))
        self._skeleton = Skeleton(topology, self.resistances)
        self._emitters = {
            s.at: Emitter(
                topology.number[s.at], s.k, job.height_ft(s) * PSI_PER_FOOT, least_flow(job, s)
            )
            for s in job.sprinklers
        }
        self.devices: dict[int, list[Device]] = {}
        wet = [*(e.node for e in self._emitters.values()), *self.feed.fixed_nodes]
        for device in devices_on_way(job, "sprinklers", wet):
            self.devices.setdefault(topology.number[device.at or ""], []).append(device)
        self._needs_whole = bool(
            job.velocity_pressure or topology.one_way or self.devices or self.feed.fixed_nodes
        )

    def opened(self, design_set: DesignSet) -> list[Emitter]:
        return [self._emitters[sprinkler.at] for sprinkler in design_set.sprinklers]

    def demand(self, design_set: DesignSet) -> Demand:
        """The demand alone, from the smallest problem that gives it."""
        opened = self.opened(design_set)
        if self._needs_whole or self._may_climb(opened):
            return self.demand_in_full(design_set)[0]
        solution = solve_demand(self._skeleton.network(opened, self.feed.draws))
        return self._demand(design_set, solution)

    def demand_of(self, room: DesignSet, names: Collection[str]) -> Demand:
        """For these of a room's sprinklers, in the order in which the job lists them."""
        heads = tuple(sprinkler for sprinkler in self.job.sprinklers if sprinkler.at in names)
        return self.demand(DesignSet(room.place, heads))

    def is_plain_tree(self, room: DesignSet) -> bool:
        """Whether nothing but friction and the sprinklers' own heights decides a room's sets."""
        return not (self._needs_whole or self.topology.chords or self._may_climb(self.opened(room)))

    def is_smooth(self, room: DesignSet) -> bool:
        """Whether no device is in a loop, and no reducing valve feeds only part of the room."""
        net, nodes = self.topology, [emitter.node for emitter in self.opened(room)]
        for node, devices in self.devices.items():
            regulates = any(device.outlet_psi is not None for device in devices)
            divides = regulates and len({net.is_past(other, node) for other in nodes}) > 1
            if divides or net.loop_of[net.feed[node]] is not None:
                return False
        return True

    def demand_in_full(self, design_set: DesignSet) -> tuple[Demand, Balance]:
        solution, balance = self._solve(self.live(design_set), solve_demand)
        demand = self._demand(design_set, solution)._replace(
            in_line=balance.in_line,
            regulated_psi=self._regulated(design_set, balance),
            suction=self._suction(design_set, balance),
        )
        return demand, balance

    def on_supply(self, design_set: DesignSet, near: Balance) -> Balance:
        """What really flows. The search starts from `near`, the balance at the demand."""
        live = self.live(design_set)
        signs = zip(live.pipes, self._signs(live), strict=True)
        guess = [sign * near.flows[pipe] for pipe, sign in signs]
        live = live._replace(network=live.network._replace(guess=guess))
        return self._solve(live, partial(solve_on_supply, head_at=self.feed.head_at))[1]

    def _demand(self, design_set: DesignSet, solution: Solution) -> Demand:
        delivery = self.feed.delivery(sum(solution.discharges))
        return Demand(design_set, solution.discharges, solution.heads[0], delivery)

    def _signs(self, live: Live) -> list[int]:
        """1 for each link that runs the way its pipe is written, else -1."""
        links = zip(live.pipes, live.network.links, strict=True)
        return [1 if self.topology.ends[p][0] == live.nodes[link[0]] else -1 for p, link in links]

    def gates(self, live: Live) -> Gates:
        signs = self._signs(live) if self.topology.one_way else []
        return Gates(
            {n: signs[n] for n, pipe in enumerate(live.pipes) if pipe in self.topology.one_way},
            {
                n: [device.loss for device in self.devices[node]]
                for n, node in enumerate(live.nodes)
                if node in self.devices
            },
        )

    def shapes(self, live: Live) -> tuple[list[float], list[bool]]:
        """Each link's bore, and whether it branches off at a tee."""
        bores = [self.runs[pipe].section.bore_in for pipe in live.pipes]
        return bores, ["tee_branch" in dict(self.job.pipes[pipe].fittings) for pipe in live.pipes]

    def _solve(self, live: Live, solve: Callable[[Network], Solution]) -> tuple[Solution, Balance]:
        topology, signs, gates = self.topology, self._signs(live), self.gates(live)
        if gates.one_way or gates.losses:
            solve = partial(solve_with_gates, gates=gates, solve=solve)
        taken = [0.0] * len(live.nodes)
        if self.job.velocity_pressure:
            solution, taken = solve_with_velocity(live.network, *self.shapes(live), solve)
        else:
            solution = solve(live.network)
        heads = [math.nan] * len(topology.names)
        velocity = [0.0] * len(heads)
        for node, head, less in zip(live.nodes, solution.heads, taken, strict=True):
            heads[node], velocity[node] = head, less
        for node, head in enumerate(heads):
            if math.isnan(head):
                heads[node] = heads[topology.parent[node]]
        flows = [0.0] * len(topology.ends)
        for pipe, sign, flow in zip(live.pipes, signs, solution.flows, strict=True):
            flows[pipe] = sign * flow
        entering = inflows(live.network, solution.flows, gates.losses) if gates.losses else {}
        in_line = [
            InLine(topology.names[live.nodes[n]], flow, DevicePart(device).step(flow, "balanced"))
            for n, flow in entering.items()
            for device in self.devices[live.nodes[n]]
            if flow > NO_FLOW_GPM
        ]
        balance = Balance(heads, flows, solution.discharges, velocity, in_line, set())
        self._verify(balance)
        return solution, balance

    def _verify(self, balance: Balance) -> None:
        """Hold every pipe of the job, dead ones too, against the friction formula. A still pipe
        may hold a pressure only by its check valve or a device, and is then noted as shut.
        """
        heads, flows, _, velocity, in_line, shut = balance
        topology, lost = self.topology, device_losses(in_line)
        rows = zip(topology.ends, self.resistances, flows, strict=True)
        for pipe, ((a, b), r, flow) in enumerate(rows):
            up, down = (a, b) if flow >= 0 else (b, a)
            extra = heads[up] - heads[down] - r * abs(flow) ** EXPONENT
            if abs(flow) <= NO_FLOW_GPM and abs(extra) >= _VERIFIED_PSI:
                backward = pipe in topology.one_way and heads[b] > heads[a]
                if backward or a in self.devices or b in self.devices:
                    shut.add(pipe)
                    continue
            extra -= (
                lost.get(topology.names[down], 0.0) if lost and abs(flow) > NO_FLOW_GPM else 0.0
            )
            wrong_way = flow < -NO_FLOW_GPM and pipe in topology.one_way
            if wrong_way or not -_VERIFIED_PSI < extra < _VERIFIED_PSI + velocity[a] + velocity[b]:
                raise SolveError("The pressures do not balance, so there is no result.")

    def live(self, design_set: DesignSet) -> Live:
        return live_network(
            self.topology, self.resistances, self.opened(design_set), self.feed.draws
        )

    @cached_property
    def _highest_psi(self) -> list[float]:
        """For each node, the head of the highest point that its water may pass."""
        topology = self.topology
        core = (
            z for z, in_core in zip(topology.height_ft, topology.in_core, strict=True) if in_core
        )
        highest = [PSI_PER_FOOT * max(core)]
        for parent, height_ft in zip(topology.parent[1:], topology.height_ft[1:], strict=True):
            highest.append(max(highest[parent], PSI_PER_FOOT * height_ft))
        return highest

    def _may_climb(self, opened: list[Emitter]) -> bool:
        """Head only falls along the way, so suction needs a point above some sprinkler's head."""
        lowest = min(base + (least / k) ** 2 for _, k, base, least in opened)
        return any(self._highest_psi[emitter.node] > lowest for emitter in opened)

    def _suction(self, design_set: DesignSet, balance: Balance) -> tuple[float, str] | None:
        topology = self.topology
        ends = [*(e.node for e in self.opened(design_set)), *self.feed.fixed_nodes]
        rows = zip(topology.ends, topology.feeding(ends), balance.flows, strict=True)
        nodes = {n for both, feeds, flow in rows if feeds and abs(flow) > NO_FLOW_GPM for n in both}
        low, node = min((balance.heads[n] - PSI_PER_FOOT * topology.height_ft[n], n) for n in nodes)
        return (low, topology.names[node]) if low < SUCTION_PSI else None

    def _regulated(self, design_set: DesignSet, balance: Balance) -> float:
        """The balance takes a reducing valve as wide open, which can only overstate the flows. Here
        the sprinklers past each one are balanced alone, against what it lets through.
        """
        topology, spare = self.topology, math.inf
        for node, devices in self.devices.items():
            past = [
                s for s in design_set.sprinklers if topology.is_past(topology.number[s.at], node)
            ]
            if not past or all(device.outlet_psi is None for device in devices):
                continue
            if len(past) < len(design_set.sprinklers):
                own = self._solve(self.live(DesignSet("", tuple(past))), solve_demand)[1]
            else:
                own = balance
            ceiling = math.inf
            for name, _, step in own.in_line:
                if name == topology.names[node]:
                    ceiling = (
                        min(ceiling, math.inf if step.outlet_psi is None else step.outlet_psi)
                        - step.psi
                    )
            spare = min(spare, ceiling - own.heads[node] + PSI_PER_FOOT * topology.height_ft[node])
        return spare
