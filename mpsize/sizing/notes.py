"""What is to be said of chosen sizes, and of the search for them."""

from collections.abc import Iterator

from mpsize.catalog.names import pipe_label
from mpsize.domestic.capacity import distribution_material
from mpsize.job.findings import pipe_names
from mpsize.job.model import Job
from mpsize.job.runs import run_of
from mpsize.report.model import Report
from mpsize.sizing import pace
from mpsize.sizing.materials import price
from mpsize.sizing.model import Sizing
from mpsize.sizing.space import Space, idle_pipes
from mpsize.values.findings import Finding
from mpsize.values.text import listed
from mpsize.values.units import nominal
from mpsize.values.wording import either, key


def size_notes(job: Job, sized: Job, report: Report) -> Iterator[Finding]:
    idle = [
        job.pipes[index].name for index in sorted(idle_pipes(job)) if not job.pipes[index].locked
    ]
    if idle:
        text = (
            f"Not sized, since no sprinkler or placed fixture draws through: {listed(idle)}. "
            f"Each keeps its size, or is given {nominal('3/4')} if it had none."
        )
        yield Finding("warn", "not_sized", text, "Check them.")
    if any(part.loss_per_100ft is not None and part.pipe.size for part in job.services):
        text = "The service keeps its size, since its loss is given for that size."
        yield Finding("note", "service_kept", text)
    pairs = zip(job.all_pipes, sized.all_pipes, strict=True)
    stale = [new.name for old, new in pairs if old.size != new.size and new.fitting_length_ft]
    if stale:
        text = (
            f"The extra fitting length of {listed(stale)} is used as given, though the size "
            "changed."
        )
        yield Finding("warn", "fitting_length", text, f"Check {key('pipe.fitting_length')}.")
    metric = [
        old
        for old, new in zip(job.all_pipes, sized.all_pipes, strict=True)
        if old.size_mm and not new.size_mm
    ]
    if metric:
        text = (
            f"The sizes chosen for {pipe_names(metric)} are US nominal sizes. Metric plastic pipe "
            "of the same name is narrower."
        )
        yield Finding("warn", "inch_sizes", text)
    unpriced = {
        run_of(p, job.catalog).section.label for p in sized.all_pipes if price(job, p) is None
    }
    if job.prices and unpriced:
        text = f"There is no price for {listed(sorted(unpriced))}; the cost is estimated by volume."
        yield Finding("note", "unpriced", text)
    water = report.results.water
    if water and water.capacities and not water.pipes:
        size = next((s.size for s in water.capacities if s.flow_gpm >= water.flow_gpm), None)
        pipe = pipe_label(size, distribution_material(sized))
        yield Finding(
            "note", "distribution", f"With this service, the whole domestic demand needs {pipe}."
        )


def search_notes(space: Space, found: Sizing, cut_short: bool) -> Iterator[Finding]:
    if cut_short and (found.shortfall_psi or found.remedies):
        fact = "Time ran out, so less pressure or a smaller change than is shown may be enough."
        yield Finding("warn", "out_of_time", fact, either("Try a longer --time-limit."))
    rooms = [room.place for room in pace.skimmed_rooms(space)]
    if rooms and (found.job or found.remedies):
        fact = (
            f"Any saving, shortfall or remedy shown is an estimate: in {listed(rooms)} it rests on "
            "the combinations of sprinklers that seemed worst."
        )
        checked = " The sizes themselves were checked on all of them." if found.job else ""
        yield Finding("note", "skimmed", fact + checked)
