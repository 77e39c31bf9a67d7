"""The sizes that each pipe may take, and what each costs."""

import math
from collections.abc import Iterable, Mapping
from copy import copy
from itertools import pairwise, product
from typing import NamedTuple

from mpsize.catalog import p2904
from mpsize.catalog.rules import Limit
from mpsize.domestic.piping import Piping
from mpsize.hydraulics.design_sets import DesignSet, design_sets, sets_of
from mpsize.hydraulics.large_rooms import searched_rooms
from mpsize.hydraulics.system import System
from mpsize.job.model import Job, Pipe
from mpsize.job.runs import Run, minimum_service, minimum_size, minimum_sizes, resistance, run_of
from mpsize.reading.parse import inches
from mpsize.report.changes import resized
from mpsize.report.doubts.model import Change
from mpsize.report.doubts.weigh import other_readings
from mpsize.report.outcome import has_worksheet
from mpsize.sizing.materials import price, volume_gal
from mpsize.worksheets.p2904 import fill_p2904
from mpsize.worksheets.plumbing import fill_plumbing
from mpsize.worksheets.plumbing_sheet import BY_SIZE

SERVICE = -1
# Past this many combinations of its parts' sizes, a service is tried in one size at a time.
_MOST_SERVICES = 250
# What a plumber would install: this many sizes of sprinkler pipe, and nothing under this size.
_MOST_SIZES, _LEAST_PRACTICAL_IN = 3, 0.5

# The place of each pipe's size among its options, by the pipe's place in the job or SERVICE.
Design = dict[int, int]


# What each choice adds to a sum that may not be above zero.
FrictionLimit = dict[tuple[int, int], float]
# A sheet rounds a way's friction to the hundredth.
_HALF_CENT = 0.005 - 1e-9


class Option(NamedTuple):
    """One pipe in one size; or for the service, each of its parts in some size.

    `run` and `inches` are the last part's. `orderly` where no part is larger than the one before.
    """

    pipes: tuple[Pipe, ...]
    run: Run
    inches: float
    resistance: float
    cost: float
    orderly: bool = True


def cost_of(job: Job, pipe: Pipe) -> float:
    """The pipe's price, or its gallons in a job without prices.

    A size without a price is estimated by volume, at the costliest rate among the priced sizes.
    """
    listed = price(job, pipe)
    if listed is not None or not job.prices:
        return volume_gal(job, pipe) if listed is None else listed
    alike = {kind: each for kind, each in job.prices.items() if kind[0] == pipe.material}
    rates = (
        each / volume_gal(job, Pipe(material=material, size=size, length_ft=1))
        for (material, size), each in (alike or job.prices).items()
    )
    return volume_gal(job, pipe) * max(rates)


def idle_pipes(job: Job) -> set[int]:
    """Pipes that feed no sprinkler and no fixture, so that nothing says how to size them."""
    net = job.topology
    hoses = net.feeding(net.number[draw.at] for draw in job.draws_during("fire") if job.sprinklers)
    loaded = (
        {load.pipe for load in Piping(job).pipes}
        if job.sizes_plumbing and job.supply.known
        else set()
    )
    return {n for n in range(len(job.pipes)) if not (net.fire[n] or hoses[n] or n in loaded)}


def sets_to_pass(space: "Space") -> tuple[list[DesignSet], list[DesignSet], list[DesignSet]]:
    """What every design must pass: the rooms that are searched apart, the other sets to
    balance, and the worksheet's pairs.
    """
    job = space.job
    rooms = searched_rooms(System(space.by_service[0])) if job.sprinklers else []
    return (
        rooms,
        design_sets(job, rooms) if job.sprinklers else [],
        sets_of(job, 2) if has_worksheet(job) and job.supply.known else [],
    )


def _without_tees(job: Job, pipes: list[int]) -> list[tuple[int, int]]:
    """The pairs of these pipes, of one material, that meet where nothing else does."""
    net = job.topology
    outlets = {*(s.at for s in job.sprinklers), *job.fixture_nodes, *(d.at for d in job.draws)}
    meeting: dict[int, list[int]] = {}
    for pipe, ends in enumerate(net.ends if pipes else ()):
        for node in ends:
            meeting.setdefault(node, []).append(pipe)
    plain = (each for node, each in meeting.items() if node and net.names[node] not in outlets)
    among = set(pipes)
    pairs = ((each[0], each[1]) for each in plain if len(each) == 2 and among.issuperset(each))
    return [(a, b) for a, b in pairs if job.pipes[a].material == job.pipes[b].material]


class Space:
    """Every design of a job.

    `readings` are the job's other readings, on which a design must pass too. `described` is the
    space without them.
    `complete` unless some sizes of the service were left out.
    `ordered` holds the (pipe, feeder) pairs of the order rule. `barred` gives, for each size of
    service, the options that the water worksheet or the P2904 tables then rule out.
    `friction_limits` hold the friction on the way to each fixture. In a `practical` space, the
    pipes of each `tied` pair are of one size, and those in `few_sizes` of `most_sizes` between
    them.
    """

    # The search for the least material, whose limits serve the next question too.
    kept_search: object = None

    def __init__(self, job: Job, practical: bool = False) -> None:
        self.job, self.practical = job, practical
        # A required margin is held on the balanced calculation. A practical design keeps it on
        # paper too.
        self.paper_margin_psi = job.supply.margin_psi * practical
        self._read: Change = lambda job: job
        self.described = self
        idle, minimums = idle_pipes(job), minimum_sizes(job)
        self.options = {
            index: [
                self._option(choice)
                for choice in self._choices(pipe, minimums[index], index in idle)
            ]
            for index, pipe in enumerate(job.pipes)
        }
        self.complete = True
        self.options[SERVICE] = self._services()
        feeders = ((index, job.topology.feeder(index)) for index in range(len(job.pipes)))
        pairs = ((index, SERVICE if feeder is None else feeder) for index, feeder in feeders)
        self.ordered = sorted(
            (pair for pair in pairs if self._comparable(pair)),
            key=lambda pair: sorted(job.topology.ends[pair[0]]),
        )
        free = [
            n
            for n in range(len(job.pipes))
            if practical and job.topology.fire[n] and self.options[n][1:]
        ]
        self.few_sizes = [
            n
            for n in range(len(job.pipes))
            if free and job.topology.fire[n] and job.pipes[n].bore_in is None
        ]
        self.most_sizes = max(
            _MOST_SIZES, len({job.pipes[n].size for n in set(self.few_sizes) - set(free)})
        )
        self.tied = _without_tees(job, free)
        self._settle()
        self.readings: list[Change] = []

    def doubting(self) -> "Space":
        """The same designs, which must pass on the job's other readings too."""
        other = copy(self)
        other.readings = other_readings(self.by_service[0]) if self.job.supply.known else []
        return other

    def _settle(self) -> None:
        start = dict.fromkeys(self.options, 0)
        services = range(len(self.options[SERVICE]))
        self.by_service = [self.job_for(start | {SERVICE: service}) for service in services]
        piping = Piping(self.by_service[0]) if self.job.sizes_plumbing else None
        self._sheets = [fill_plumbing(each, piping) for each in self.by_service]
        self.barred = [self._barred(service) for service in services]
        self.friction_limits = self._friction_limits()

    def _friction_limits(self) -> list[FrictionLimit]:
        """A way's friction does not depend on the service, but what it can bear does."""
        most: dict[tuple[tuple[int, float], ...], dict[int, float]] = {}
        friction: dict[int, list[float]] = {}
        for service, sheet in enumerate(self._sheets):
            for way in sheet.ways if sheet else ():
                bears = most.setdefault(tuple(way.pipes.items()), {})
                bears[service] = min(way.most_psi, bears.get(service, math.inf))
            for judged in sheet.pipes if sheet and sheet.ways and not friction else ():
                pipes = (option.pipes[0] for option in self.options[judged.load.pipe])
                friction[judged.load.pipe] = [
                    sheet.judge(judged.load, p).friction_psi for p in pipes if sheet
                ]
        return [
            {
                (n, place): loss * times
                for n, times in pipes
                for place, loss in enumerate(friction.get(n, ()))
            }
            | {
                (SERVICE, service): -bears.get(service, 0.0) - _HALF_CENT
                for service in range(len(self._sheets))
            }
            for pipes, bears in most.items()
        ]

    def under(self, read: Change) -> "Space":
        """The same designs of a tree, as another reading has them."""
        other = copy(self)
        other._read = read
        other.options = {index: [] for index in self.options}
        for place in range(max(map(len, self.options.values()))):
            design = {index: min(place, len(each) - 1) for index, each in self.options.items()}
            job = other.job = other.job_for(design)
            for index, own in self.options.items():
                pipes = (
                    job.all_pipes[: len(job.services)] if index == SERVICE else [job.pipes[index]]
                )
                if place < len(own):
                    other.options[index].append(self._option(*pipes))
        other._settle()
        return other

    def _choices(self, pipe: Pipe, minimum: Limit | None, keep: bool) -> list[Pipe]:
        """`minimum` is that of a service or a pipe that feeds a sprinkler."""
        catalog = self.job.catalog
        if pipe.locked or pipe.bore_in is not None or (keep and pipe.size):
            return [pipe]
        least = minimum.value if minimum else minimum_size(catalog, None).value if keep else 0.0
        least = max(least, _LEAST_PRACTICAL_IN * self.practical)
        sizes = catalog.sizes(pipe.material)
        choices = [pipe.sized(s) for s in [s for s in sizes if inches(s) >= least] or sizes]
        counted = minimum or self.job.domestic.method == "segments"
        if not counted or len(choices) == 1:
            return choices
        # `fitting_length` covers the fittings that have no table value now, and no others.
        lacking = [set(run_of(choice, catalog).unlisted) for choice in choices]
        covered = set(run_of(pipe, catalog).unlisted) if pipe.size else min(lacking, key=len)
        return [c for c, lacks in zip(choices, lacking, strict=True) if lacks <= covered] or [pipe]

    def _option(self, *pipes: Pipe) -> Option:
        """A job without a service gets a stand-in, so that all designs have the same form."""
        parts = pipes or (Pipe(bore_in=1.0, c=150.0),)
        runs = [run_of(pipe, self.job.catalog) for pipe in parts]
        cost = sum(cost_of(self.job, pipe) for pipe in pipes)
        return Option(
            pipes, runs[-1], inches(parts[-1].size or "0"), sum(map(resistance, parts, runs)), cost
        )

    def _services(self) -> list[Option]:
        parts = [
            self._choices(pipe, minimum_service(self.job, pipe.material), stated is not None)
            for pipe, _, stated in self.job.services
        ]
        combined: Iterable[tuple[Pipe, ...]] = product(*parts)
        if math.prod(map(len, parts)) > _MOST_SERVICES:
            self.complete = False
            combined = dict.fromkeys(
                tuple(
                    next((p for p in part if inches(p.size or "0") >= size), part[-1])
                    for part in parts
                )
                for size in map(inches, self.job.catalog.pipe_sizes)
            )

        def orderly(pipes: tuple[Pipe, ...]) -> bool:
            return all(
                inches(b.size) <= inches(a.size)
                for (a, b), choices in zip(pairwise(pipes), pairwise(parts), strict=True)
                if a.size and b.size and max(map(len, choices)) > 1
            )

        found = (self._option(*pipes)._replace(orderly=orderly(pipes)) for pipes in combined)
        return sorted(found, key=lambda option: (option.inches, -option.resistance))

    def _comparable(self, pair: tuple[int, int]) -> bool:
        both = [self.options[index] for index in pair]
        return all(options[0].inches for options in both) and max(map(len, both)) > 1

    def _barred(self, service: int) -> set[tuple[int, int]]:
        job, barred = self.by_service[service], set()
        sheet = self._sheets[service]
        if sheet:
            if any(f.level == "fail" and f.code not in BY_SIZE for f in sheet.findings):
                return {(SERVICE, service)}
            barred |= {
                (judged.load.pipe, place)
                for judged in sheet.pipes
                for place, option in enumerate(self.options[judged.load.pipe])
                if not sheet.judge(judged.load, option.pipes[0]).passed
            }
        if job.standard == "P2904" and job.supply.known:
            lines = fill_p2904(job).lines
            if lines["Pt"].value is None:
                return {(SERVICE, service)}
            barred |= self._too_long(lines["Q"].value or 0.0, lines["Pt"].value)
        return barred

    def _too_long(self, flow_gpm: float, pt_psi: float) -> set[tuple[int, int]]:
        topology, catalog = self.job.topology, self.job.catalog
        longest: dict[int, float] = {}
        for node in sorted(topology.number[sprinkler.at] for sprinkler in self.job.sprinklers):
            longest |= dict.fromkeys(topology.path(node), round(topology.distance_ft[node], 2))
        kinds = {option.run.section[:2] for pipe in longest for option in self.options[pipe]}
        allowed = {kind: p2904.allowable_length(catalog, *kind, flow_gpm, pt_psi) for kind in kinds}
        return {
            (pipe, place)
            for pipe, length in longest.items()
            for place, option in enumerate(self.options[pipe])
            if (allowed[option.run.section[:2]] or -1.0) < length
        }

    def job_for(self, design: Mapping[int, int]) -> Job:
        base = self.described
        order = (SERVICE, *range(len(base.job.pipes)))
        pipes = [pipe for index in order for pipe in base.options[index][design[index]].pipes]
        return self._read(resized(base.job, pipes))

    def cost(self, design: Design) -> float:
        return sum(self.options[index][place].cost for index, place in design.items())

    def inches(self, design: Design, index: int) -> float:
        return self.options[index][design[index]].inches

    def in_order(self, design: Design) -> bool:
        pairs = (self.inches(design, a) <= self.inches(design, b) for a, b in self.ordered)
        return self.options[SERVICE][design[SERVICE]].orderly and all(pairs)

    def faults(self, design: Design) -> int:
        """How many of the design's options are ruled out, fixtures starved and practices broken."""
        barred = self.barred[design[SERVICE]]
        sums = (
            sum(w for (n, place), w in each.items() if design[n] == place)
            for each in self.friction_limits
        )
        sizes = {self.inches(design, index) for index in self.few_sizes}
        return (
            sum(design[index] == place for index, place in barred)
            + sum(over > 0 for over in sums)
            + sum(self.inches(design, a) != self.inches(design, b) for a, b in self.tied)
            + max(len(sizes) - self.most_sizes, 0)
        )

    def at_least(self, index: int, size_in: float) -> int:
        """The smallest option of this size or more, or else the largest."""
        options = self.options[index]
        fitting = (
            n for n, option in enumerate(options) if option.inches >= size_in and option.orderly
        )
        return next(fitting, len(options) - 1)

    def single_sizes(self) -> list[Design]:
        """Each design with one size throughout, as near as the pipes allow, smallest first."""
        sizes = sorted({option.inches for options in self.options.values() for option in options})
        designs = (tuple(self.at_least(index, size) for index in self.options) for size in sizes)
        return [dict(zip(self.options, places, strict=True)) for places in dict.fromkeys(designs)]
