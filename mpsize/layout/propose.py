"""Place, route and size; and where the supply cannot feed that, try again at smaller coverages."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from mpsize.catalog.names import material_label
from mpsize.catalog.sprinklers import Model, model_named
from mpsize.job import rated
from mpsize.job.build import build_job
from mpsize.job.model import Job, Sprinkler
from mpsize.job.placed import ceiling_over
from mpsize.job.write import job_data
from mpsize.layout.grid import kept_out
from mpsize.layout.model import Layout
from mpsize.layout.place import Kind, Placed
from mpsize.layout.route import Router, names_in, with_hot_nodes
from mpsize.plan.coverage import can_check, sprays_by_space
from mpsize.plan.floors import floors_of
from mpsize.plan.protection import Protection
from mpsize.plan.shapes import grown
from mpsize.report.calculate import calculate
from mpsize.report.outcome import work_job
from mpsize.report.summary import rooms as room_margins
from mpsize.sizing import choose, practical
from mpsize.sizing.fill import generous, keeping_sizes, locked_as
from mpsize.sizing.pace import skimming
from mpsize.sizing.search import Clock
from mpsize.values.errors import InputError, Problem
from mpsize.values.findings import Finding, Progress
from mpsize.values.text import listed
from mpsize.values.wording import PAPER, key

USUAL_MODEL = "RA3316"
# What a foot of the longest way counts as: at first, and once pressure has proved short.
_MINDING, _MINDING_MORE = 0.4, 2.0
_MOST_ATTEMPTS = 4


class _Attempt(NamedTuple):
    job: Job
    findings: list[Finding]


class _Placer:
    """`most_gpm` holds the compartments whose sprinklers are kept to a smaller coverage."""

    def __init__(self, job: Job, progress: Progress | None, wanted: bool) -> None:
        self._job, self._progress = job, progress
        self.most_gpm: dict[str, float] = {}
        in_use = (s.model for s in job.sprinklers if s.listing and s.deflector_in is None)
        self.typed = job.plan.layout.model or next(in_use, USUAL_MODEL)
        self.model: Model | None = model_named(job.catalog, self.typed)
        if self.model is None:
            raise InputError(rated.unknown_model(job.catalog, self.typed))
        self._kind = Kind(rated.reaches_of(job, self.model), self.model.sidewall)
        floors, standard = floors_of(job.plan), rated.standard_of(job)
        exemptions = Protection(floors, standard).exemptions if job.standard else []
        self._spaces = [
            (
                Placed(floors, space, exemptions, there, standard),
                [floors.rooms[n].level for n in space.rooms],
            )
            for space, there in sprays_by_space(floors, rated.heads_of(job)).items()
            if wanted
            and job.standard
            and can_check(floors, space, there, rated.unplaced_rooms(job))
        ]
        self._stale = {placed.compartment for placed, _ in self._spaces}

    def lower(self, compartments: set[str]) -> bool:
        """Whether any of these has a smaller coverage left to try."""
        for placed, _ in self._spaces:
            flow = max((reach.flow_gpm for reach in placed.new.values()), default=0.0)
            less = [reach.flow_gpm for reach in self._kind.reaches if reach.flow_gpm < flow]
            if placed.compartment in compartments and less:
                self.most_gpm[placed.compartment] = max(less)
                self._stale.add(placed.compartment)
        return bool(self._stale)

    def placed(self) -> Job:
        job, names = self._job, names_in(self._job)
        settled = rated.heads_of(job)
        for done, (placed, levels) in enumerate(self._spaces):
            if self._progress:
                self._progress("Placing sprinklers", done, len(self._spaces))
            if placed.compartment in self._stale:
                most = self.most_gpm.get(placed.compartment, max(self._kind.reaches).flow_gpm)
                reaches = tuple(reach for reach in self._kind.reaches if reach.flow_gpm <= most)
                placed.place(
                    self._kind._replace(reaches=reaches), grown(kept_out(job.plan, levels), 0.6)
                )
        self._stale = set()
        for placed, _ in sorted(self._spaces, key=lambda pair: -len(pair[0].new)):
            placed.line_up(self._kind, settled)
        nodes, sprinklers = [], []
        for placed, _ in self._spaces:
            for spray, reach in sorted(placed.new.items(), key=lambda pair: pair[0].at):
                nodes.append(spray.head.node._replace(name=names.numbered("S")))
                sprinklers.append(
                    Sprinkler(
                        nodes[-1].name,
                        model=self.typed,
                        coverage=reach[1:],
                        facing=spray.head.facing,
                        derived=("k",),
                    )
                )
        heights = {node.name: ceiling_over(job.plan, node.level, node.point) for node in nodes}
        return replace(
            job,
            plan=job.plan._replace(nodes=(*job.plan.nodes, *nodes)),
            sprinklers=(*job.sprinklers, *sprinklers),
            elevations={**job.elevations, **heights},
        )


def _check(job: Job, seconds: float) -> None:
    choose.check_request(job, "practical", seconds)
    if not job.plan.drawn:
        message = f"There is no floor plan. Give each room its {key('room.outline')}."
        raise InputError([Problem("room", message, ("room",))])
    if job.standard == "13" or not (job.standard or job.fixtures):
        message = "Sprinklers are laid out under 13D, 13R or P2904. Choose one."
        raise InputError([Problem("standard", message, ("standard",))])


def _attempt(placed: Job, minding: float) -> _Attempt:
    """The result is read back as any job is. Sizes that were given are locked."""
    router = Router(placed, minding)
    routed = router.routed()
    data = job_data(routed)
    for row in data.get("pipe", [])[len(placed.pipes) :]:
        del row["length"]
    if not routed.pipes:
        raise InputError(
            "There is nothing to pipe: no room needs a sprinkler, and no fixture is on the plan."
        )
    job = build_job(data, placed.catalog, unsized=True, text=placed.text)
    return _Attempt(keeping_sizes(replace(job, folder=placed.folder)), list(router.findings()))


def propose(
    draft: Job, seconds: float, progress: Progress | None = None, place: bool = True
) -> Layout:
    """Unless it is to `place` sprinklers, it only pipes what is there."""
    _check(draft, seconds)
    placer = _Placer(with_hot_nodes(draft), progress, place)
    best: tuple[float, _Attempt] | None = None
    clock, sized = None, None
    for number in range(_MOST_ATTEMPTS):
        placed = placer.placed()
        if progress:
            progress("Routing", 0, 1)
        attempt = _attempt(placed, _MINDING_MORE if number else _MINDING)
        clock = clock or Clock(seconds, "Choosing sizes", progress)
        sized, _ = practical.practical_sizes(skimming(attempt.job), clock.share(0.4))
        if sized:
            break
        outcome = work_job(skimming(generous(attempt.job)))
        margin = -1e9 if outcome.margin_psi is None else outcome.margin_psi
        best = (margin, attempt) if best is None or margin > best[0] + 0.5 else best
        wanted = practical.SPARE_PSI if practical.keeps_spare(draft) else draft.supply.margin_psi
        short = {
            room.name
            for room in room_margins(outcome.results)
            if min(room.balanced_margin_psi or 0.0, room.worksheet_margin_psi or wanted) < wanted
        }
        if clock.left() < seconds / 2 or (not placer.lower(short) and number):
            break
    remedies, findings = [], []
    if sized is None and best and clock:
        attempt = best[1]
        sizing = choose.choose_sizes(
            attempt.job, "practical", False, max(clock.left(), 0.1), progress
        )
        sized = sizing.job or sizing.bent or generous(attempt.job)
        remedies = sizing.remedies[:-1] if sizing.bent else sizing.remedies
        findings = (
            []
            if sizing.job
            else [_no_practical_sizes(sizing.remedies[-1].text if sizing.bent else "", draft)]
        )
    assert sized is not None
    job = locked_as(sized, draft)
    return Layout(
        job,
        calculate(job),
        [*findings, *attempt.findings, *_notes(draft, job, placer)],
        remedies,
        len(job.sprinklers) - len(draft.sprinklers),
        len(job.pipes) - len(draft.pipes),
    )


def _no_practical_sizes(bend: str, draft: Job) -> Finding:
    kept = "The sizes that you gave were kept. Clear them to have them chosen too." * any(
        p.size for p in draft.pipes
    )
    if bend:
        fact = (
            "No practical sizes pass, so these have "
            f"{PAPER.say(bend).partition('accept ')[2].partition(' (set')[0]}."
        )
        return Finding("warn", "impractical", fact, kept)
    return Finding(
        "warn", "no_sizes", "No sizes pass on this supply, so those shown are only a start.", kept
    )


def _notes(draft: Job, job: Job, placer: _Placer) -> Iterator[Finding]:
    fact = "This is a proposal. It knows nothing of joists, ducts, beams, fans or cold spaces."
    yield Finding("note", "proposal", fact, "Check it against the house, and move what you must.")
    model, new = placer.model, job.pipes[len(draft.pipes) :]
    if model and len(job.sprinklers) > len(draft.sprinklers) and not draft.plan.layout.model:
        fact = f"No sprinkler was chosen, so the {model.maker} {model.name} ({model.sin}) is used."
        yield Finding("note", "model", fact, f"Choose one with {key('layout.model')}.")
    materials = dict.fromkeys(material_label(pipe.material) for pipe in new)
    if materials and (len(materials) > 1 or not draft.plan.layout.material):
        fix = f"Choose others with {key('layout.material')} and {key('domestic.material')}."
        yield Finding("note", "material", f"The new piping is {' and '.join(materials)}.", fix)
    if placer.most_gpm:
        fact = (
            "The supply is weak, so smaller coverages were tried in "
            f"{listed(list(placer.most_gpm))}."
        )
        yield Finding("note", "smaller_coverage", fact)
