"""When no sizes pass: how much pressure is missing, and what would supply it."""

from mpsize.job.model import Job
from mpsize.report import changes
from mpsize.report.model import Remedy
from mpsize.report.outcome import work_job
from mpsize.sizing.search import Clock, Question
from mpsize.sizing.solve import solve
from mpsize.sizing.space import Space
from mpsize.values.errors import SolveError
from mpsize.values.units import psi

# Boosts are counted in tenths of a psi.
_MOST_TENTHS = 3000


def _passing(job: Job, tenths: int, goal: str, clock: Clock) -> Job | None:
    """Sizes that pass with this boost, on the job's own supply."""
    space = Space(changes.boosted(job, tenths / 10))
    design = solve(space, Question(goal, in_order=False), clock).design
    if design is None:
        return None
    return changes.resized(job, space.job_for(design).all_pipes)


def _boost_for(sized: Job, enough: int, clock: Clock) -> int:
    """The least boost on which these sizes pass, given one on which they do."""
    margin = work_job(changes.boosted(sized, enough / 10)).margin_psi or 0.0
    likely = enough - int(10 * margin)
    short, guesses = -1, [likely - 1, likely]
    while enough - short > 1 and not clock.overdue:
        guesses = [guess for guess in guesses if short < guess < enough]
        middle = guesses.pop() if guesses else (short + enough) // 2
        try:
            passes = work_job(changes.boosted(sized, middle / 10)).passed
        except SolveError:
            passes = False
        short, enough = (short, middle) if passes else (middle, enough)
    return enough


def least_boost(job: Job, clock: Clock) -> float | None:
    """The least added pressure on which some sizes pass. None if pressure alone will not do."""
    goal = "pressure" if job.sprinklers else "any"
    sized = _passing(job, _MOST_TENTHS, goal, clock.share(0.3))
    if sized is None:
        return None
    enough, short = _boost_for(sized, _MOST_TENTHS, clock), -1
    trial = enough - 1
    while enough - short > 1 and clock.left() > 0:
        sized = _passing(job, trial, "any", clock.share(0.5))
        short, enough = (short, _boost_for(sized, trial, clock)) if sized else (trial, enough)
        trial = (short + enough) // 2
    return None if clock.overdue and enough == _MOST_TENTHS else enough / 10


def shortfall_and_remedies(job: Job, clock: Clock) -> tuple[float | None, list[Remedy]]:
    candidates = list(changes.bypasses(job))[:3]
    meter = changes.larger_meter(job)
    while meter:
        candidates.append(meter)
        meter = changes.larger_meter(meter[1])
    shortfall = least_boost(job, clock.share(1 / (len(candidates) + 1)))
    remedies = []
    for done, (text, changed) in enumerate(candidates):
        if clock.left() <= 0:
            break
        left = least_boost(changed, clock.share(1 / (len(candidates) - done)))
        if left is not None and (shortfall is None or left < shortfall):
            gain = shortfall - left if shortfall and left else None
            remedies.append(
                Remedy(text + (f" (leaves {psi(left)})" if left else ""), gain, not left)
            )
    remedies.sort(key=Remedy.rank)
    if shortfall:
        text = f"Add a pump that boosts by at least {psi(shortfall)} at the design flow"
        remedies.append(Remedy(text, None, True))
    return shortfall, remedies
