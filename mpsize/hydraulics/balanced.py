"""The balanced calculation of a job: search the design sets, then work the governing one fully."""

from typing import NamedTuple

from mpsize.hydraulics.allowance import Allowance
from mpsize.hydraulics.demand import Demand
from mpsize.hydraulics.design_sets import (
    DesignSet,
    areas_alone,
    count_sets,
    design_sets,
    large_rooms,
    open_at_once,
    sets_of,
)
from mpsize.hydraulics.details import NodeRow, PipeRow, node_rows, pipe_rows
from mpsize.hydraulics.large_rooms import search_room, searched_rooms
from mpsize.hydraulics.shortfalls import limits, shortfalls
from mpsize.hydraulics.system import Balance, System
from mpsize.job.model import Job
from mpsize.supply.margin import margin_rule, required_margin
from mpsize.supply.source import available_pressure
from mpsize.supply.storage import Stored, stored_water
from mpsize.values.findings import Finding, Progress
from mpsize.values.formulas import PSI_PER_FOOT
from mpsize.values.text import listed


class OnSupply(NamedTuple):
    """What really flows. `at_most` where a loss curve ends below this flow, or a reducing valve out
    in the piping may hold some back.
    """

    flow_gpm: float
    pressure_psi: float | None
    discharges_gpm: dict[str, float]
    at_most: bool


class Balanced(NamedTuple):
    """`worst` holds each compartment's or area's worst set, least margin first.

    `greatest_gpm` is the most that any set draws through the service.
    """

    passed: bool | None
    demand: Demand
    governing: str
    total_gpm: float
    greatest_gpm: float
    allowance: Allowance
    allowance_at: str
    fixed_gpm: float
    least_gpm: float
    required_margin_psi: float
    margin_rule: str
    sets_tried: int
    worst: list[Demand]
    stored: Stored | None
    findings: list[Finding]
    nodes: list[NodeRow]
    pipes: list[PipeRow]
    on_supply: OnSupply | None
    supply_curve: list[tuple[float, float]]

    @property
    def lift_psi(self) -> float:
        """The part of the demand that is height, and so is needed even with no flow."""
        height = next(row.elevation_ft for row in self.nodes if row.name == self.governing)
        rise = sum(step.psi for step in self.demand.delivery.steps if step.kind == "height")
        return height * PSI_PER_FOOT + rise

    @property
    def overage(self) -> float:
        """The flow over the sum of the minimum flows. About 1.1 is efficient."""
        return self.demand.flow_gpm / self.least_gpm


def search(system: System, sets: list[DesignSet], progress: Progress | None = None) -> list[Demand]:
    demands = []
    for index, design_set in enumerate(sets):
        if progress and index % 64 == 0:
            progress("Balancing design sets", index, len(sets))
        demands.append(system.demand(design_set))
    return demands


def deciding(system: System, progress: Progress | None = None) -> tuple[list[Demand], int]:
    """The demands that decide a job, and how many design sets they stand for."""
    job, rooms = system.job, searched_rooms(system)
    sets = design_sets(job, rooms)
    found = [demand for room in rooms for demand in search_room(system, room, progress)]
    tried = len(sets) + (count_sets(rooms, open_at_once(job)) if rooms else 0)
    return [*found, *search(system, sets, progress)], tried


def by_count(job: Job, governing: Balanced) -> list[Balanced]:
    """The governing calculation, then the worst with one sprinkler and with two, if it is
    neither.
    """
    found = [governing]
    for count in () if job.standard == "13" or areas_alone(job) else (1, 2):
        sets = [each for each in sets_of(job, count) if len(each.sprinklers) == count]
        if sets and len(governing.demand.design_set.sprinklers) != count:
            found.append(balance_job(job, sets=sets))
    return found


def balance_job(
    job: Job, progress: Progress | None = None, sets: list[DesignSet] | None = None
) -> Balanced:
    system = System(job)
    worst: dict[str, Demand] = {}
    if sets is None and large_rooms(job):
        (demands, tried), sets = deciding(system, progress), []
    else:
        sets = sets or design_sets(job)
        demands, tried = search(system, sets, progress) if len(sets) > 1 else [], len(sets)
    # Rounding makes sets that tie rank by name, and not by the solver's last digits.
    demands.sort(key=lambda found: round(found.spare_psi, 4))
    for found in demands:
        worst.setdefault(found.design_set.place, found)
    governing_set = next(iter(worst.values())).design_set if worst else sets[0]
    demand, balance = system.demand_in_full(governing_set)
    worst[governing_set.place] = demand
    greatest = max([demand, *demands], key=lambda found: found.flow_gpm)
    opened = system.opened(governing_set)
    surplus = [q / e.least_gpm for q, e in zip(demand.discharges_gpm, opened, strict=True)]
    governing = min(zip(governing_set.names, surplus, strict=True), key=lambda s: round(s[1], 5))[0]
    nodes = node_rows(system, governing_set, balance)
    # The first of each kind is its worst. The limits on flow are all worst at the greatest.
    kinds: dict[tuple[str, str], Finding] = {}
    for each in (demand, *demands):
        for finding in shortfalls(system, each):
            kinds.setdefault((finding.level, finding.code), finding)
    findings = [*kinds.values(), *limits(system, greatest)]
    failed = any(finding.level == "fail" for finding in findings)
    total_gpm = system.feed.total_gpm(demand.flow_gpm)
    on_supply = _on_supply(system, governing_set, balance) if job.supply.known else None
    return Balanced(
        job.supply.verdict(failed),
        demand,
        governing,
        total_gpm,
        system.feed.service_gpm(greatest.flow_gpm),
        system.feed.allowance,
        job.topology.names[system.feed.allowance_node],
        system.feed.fixed_gpm,
        sum(emitter.least_gpm for emitter in opened),
        required_margin(job, demand.delivery, demand.first_node_psi),
        margin_rule(job),
        tried,
        list(worst.values()),
        stored_water(job, system.feed.total_gpm(greatest.flow_gpm)),
        [*findings, *_outside_areas(job)],
        nodes,
        pipe_rows(system, governing_set, balance, governing),
        on_supply,
        _supply_curve(job, total_gpm),
    )


def _outside_areas(job: Job) -> list[Finding]:
    in_areas = {name for area in job.design_areas for name in area.sprinklers}
    left_out = [s.at for s in job.sprinklers if s.at not in in_areas]
    if not (left_out and areas_alone(job)):
        return []
    text = f"Only the named design areas were calculated. They leave out {listed(left_out)}."
    return [Finding("note" if job.standard == "13" else "warn", "outside_areas", text)]


def _on_supply(system: System, design_set: DesignSet, near: Balance) -> OnSupply:
    balance = system.on_supply(design_set, near)
    discharges = balance.discharges
    delivery = system.feed.delivery(sum(discharges))
    by_name = dict(zip(design_set.names, discharges, strict=True))
    at_most = any(d.step.off_curve or d.step.outlet_psi is not None for d in balance.in_line)
    return OnSupply(
        sum(discharges), delivery.main_psi, by_name, at_most or bool(delivery.off_curve)
    )


def _supply_curve(job: Job, demand_gpm: float) -> list[tuple[float, float]]:
    """Points for the graph, out past the demand."""
    pump = job.supply.pump or ()
    test_gpm = min(job.supply.flow_gpm or 0.0, 3 * demand_gpm)
    reach = max(1.25 * demand_gpm, test_gpm, *(flow for flow, _ in pump[-1:]))
    flows = sorted({*(reach * step / 40 for step in range(41)), *(flow for flow, _ in pump)})
    points = ((flow, available_pressure(job, flow)) for flow in flows)
    return [(flow, pressure) for flow, pressure in points if pressure is not None and pressure >= 0]
