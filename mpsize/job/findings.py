"""What is to be said of a job's piping and scope, whatever flows."""

import math
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

from mpsize.catalog.names import SPOKEN
from mpsize.catalog.rules import Limit
from mpsize.job.model import Job, Pipe
from mpsize.job.runs import counted_pipes, minimum_service, minimum_sizes, run_of
from mpsize.reading import parse
from mpsize.reading.parse import inches
from mpsize.values.findings import Finding
from mpsize.values.sources import Source
from mpsize.values.text import counted, listed, natural
from mpsize.values.units import nominal
from mpsize.values.wording import key


def pipe_names(pipes: Iterable[Pipe]) -> str:
    return listed(sorted((pipe.name for pipe in pipes), key=natural))


def piping_findings(job: Job) -> Iterator[Finding | Source]:
    services = [service.pipe for service in job.services]
    limits = [*(minimum_service(job, p.material) for p in services), *minimum_sizes(job)]
    wet = [(pipe, limit) for pipe, limit in zip(job.all_pipes, limits, strict=True) if limit]
    yield from _undersized(job, wet)
    yield from _fittings(job, counted_pipes(job))
    cold_only = [pipe for pipe, _ in wet if pipe.start and (pipe.material or "").startswith("pvc")]
    if cold_only:
        fact = f"{pipe_names(cold_only)}: PVC is not sprinkler pipe, as listed CPVC is."
        yield Finding("warn", "material", fact, "Check the material.")
    yield from _loops(job)
    yield from _own_figures(job)
    most = job.limit("maximum dwellings")
    if job.standard in ("13D", "P2904") and job.project.dwelling_units > most.value:
        fact = (
            f"This standard is for one- and two-family dwellings {most.cited}, but the supply "
            f"serves {job.project.dwelling_units}."
        )
        yield Finding("warn", "dwelling_units", fact, "Ask whether NFPA 13R applies.")


def _undersized(job: Job, wet: list[tuple[Pipe, Limit]]) -> Iterator[Finding | Source]:
    small: dict[Limit, list[Pipe]] = {}
    for limit, run in groupby(wet, itemgetter(1)):
        small.setdefault(limit, []).extend(
            pipe
            for pipe, _ in run
            if (inches(pipe.size) < limit.value if pipe.size else _narrow(job, pipe, limit))
        )
    for limit, under in small.items():
        yield limit.source
        if not under:
            continue
        fact = (
            f"Too small: {pipe_names(under)}. The {limit.source.subject.lower()} is "
            f"{nominal(parse.size(limit.value))} {limit.cited}."
        )
        fix = ""
        if job.listed_network:
            fact += " A listed network lifts that only where water comes from two ways."
        elif job.topology.fire_loops:
            fix = f"If this is a listed network, set {key('listed_network')}."
        yield Finding("fail", "minimum_size", fact, fix)


def _narrow(job: Job, pipe: Pipe, limit: Limit) -> bool:
    """A pipe given by its bore alone is too small if no pipe of the minimum size is as narrow."""
    size = parse.size(limit.value)
    bores = (float(row["bore"]) for row in job.catalog.table("bores").rows if row["size"] == size)
    return (pipe.bore_in or math.inf) < min(bores, default=limit.value) - 1e-3


def _loops(job: Job) -> Iterator[Finding]:
    net = job.topology
    if net.chords:
        closing = listed([job.pipes[pipe].name for pipe in net.chords])
        fact = f"The piping has {counted(len(net.chords), 'loop')}, closed by {closing}."
        yield Finding(
            "note", "loops", fact, "If a loop is not meant, check the names of its nodes."
        )
    if net.one_way:
        ways = pipe_names(job.pipes[pipe] for pipe in net.one_way)
        fact = f"A check valve lets water pass only in the direction shown: {ways}."
        yield Finding(
            "note", "check_valve", fact, "If one faces the other way, swap its pipe's ends."
        )
    if net.shut_off:
        fact = (
            f"Check valves shut off {listed(net.shut_off)}: no water can reach there. The figures "
            "shown take the valves as open."
        )
        fix = f"In a loop, a check valve passes water from {key('pipe.from')} to {key('pipe.to')}."
        yield Finding("fail", "shut_off", fact, fix)


def _own_figures(job: Job) -> Iterator[Finding]:
    """A bore or a C that is kinder than the table's is used, but not in silence."""
    kinder = []
    for pipe in job.all_pipes:
        if (pipe.bore_in or pipe.c) and pipe.size in job.catalog.sizes(pipe.material):
            tabled = job.catalog.section(pipe.material, pipe.size)
            if (pipe.bore_in or 0) > 1.02 * tabled.bore_in or (pipe.c or 0) > tabled.c:
                kinder.append(pipe)
    if kinder:
        fact = (
            f"{pipe_names(kinder)}: the inside diameter or C factor that is given is greater than "
            "the table's for that pipe, and is used as given."
        )
        yield Finding("warn", "own_section", fact, "Check it against the maker's data.")


def _fittings(job: Job, pipes: list[Pipe]) -> Iterator[Finding | Source]:
    notes, sources = set(), set()
    unlisted: dict[str, list[Pipe]] = {}
    for pipe in pipes:
        if not pipe.fittings:
            continue
        run = run_of(pipe, job.catalog)
        for name in run.unlisted:
            unlisted.setdefault(SPOKEN[name], []).append(pipe)
        notes |= {length.note for length in run.fittings if length.note}
        sources |= {length.source for length in run.fittings if length.source}
    for label, where in unlisted.items():
        notes.add(
            f"No table has the {label} in {pipe_names(where)}; the designer's own equivalent "
            "length stands for it."
        )
    yield from (Finding("note", "fitting_rule", note) for note in sorted(notes))
    yield from sorted(sources)
