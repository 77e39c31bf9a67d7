"""A pipe with its bore and its fittings looked up."""

from functools import lru_cache
from typing import NamedTuple

from mpsize.catalog import Catalog
from mpsize.catalog.fittings import FittingLength, Section
from mpsize.catalog.names import Fittings
from mpsize.catalog.rules import Limit
from mpsize.job.model import Job, Pipe
from mpsize.values.formulas import resistance_per_foot


class Run(NamedTuple):
    """`unlisted` names the fittings that no table covers: `fitting_length` must stand for them."""

    section: Section
    fittings: tuple[FittingLength, ...]
    fittings_ft: float
    unlisted: tuple[str, ...]


def run_of(pipe: Pipe, catalog: Catalog) -> Run:
    """Raises BadValue if the material does not come in the pipe's size."""
    return _run(
        catalog,
        (pipe.material, pipe.size, pipe.bore_in, pipe.c),
        pipe.fittings,
        pipe.fitting_length_ft,
        pipe.pex_fittings,
    )


@lru_cache(maxsize=4096)
def _run(
    catalog: Catalog,
    kind: tuple[str | None, str | None, float | None, float | None],
    counts: Fittings,
    given_ft: float | None,
    make: str | None,
) -> Run:
    section = catalog.section(*kind)
    found, unlisted, total_ft = [], [], given_ft or 0.0
    for name, count in counts:
        length = catalog.fitting(section, name, make)
        if length is None or (length.estimated and given_ft is not None):
            unlisted.append(name)
        else:
            found.append(length)
            total_ft += count * length.feet
    return Run(section, tuple(found), total_ft, tuple(unlisted))


def resistance(pipe: Pipe, run: Run) -> float:
    """psi lost at 1 gpm, fittings included."""
    per_foot = resistance_per_foot(run.section.bore_in, run.section.c)
    return per_foot * (pipe.length_ft + run.fittings_ft)


def minimum_size(catalog: Catalog, material: str | None, service_of: str | None = None) -> Limit:
    """The least nominal size for a pipe that feeds a sprinkler, or for a service under a code."""
    if (material or "").startswith("steel"):
        return catalog.limit("minimum steel pipe")
    if service_of:
        return catalog.limit("minimum water service", service_of)
    return catalog.limit("minimum sprinkler pipe")


def minimum_sizes(job: Job) -> list[Limit | None]:
    """For each pipe that feeds a sprinkler. A listed network lifts it for a pipe in a loop, unless
    a check valve there might leave a sprinkler only one way.
    """
    net = job.topology
    limits = {m: minimum_size(job.catalog, m) for m in {pipe.material for pipe in job.pipes}}
    found = [
        limits[p.material] if fire else None for p, fire in zip(job.pipes, net.fire, strict=True)
    ]
    if job.listed_network:
        checked = {net.loop_of[n] for n, pipe in enumerate(job.pipes) if pipe.has_check_valve}
        for index, (pipe, loop) in enumerate(zip(job.pipes, net.loop_of, strict=True)):
            two_ways = loop is not None and loop not in checked
            if found[index] and two_ways and not (pipe.material or "").startswith("steel"):
                found[index] = job.limit("minimum pipe in a listed network")
    return found


def counted_pipes(job: Job) -> list[Pipe]:
    """Those whose listed fittings enter a calculation."""
    wet = (
        pipe
        for pipe, fire in zip(job.pipes, job.topology.fire, strict=True)
        if fire or job.domestic.method == "segments"
    )
    return [*(service.pipe for service in job.services), *wet]


def minimum_service(job: Job, material: str | None) -> Limit:
    return minimum_size(job.catalog, material, job.domestic.code)
