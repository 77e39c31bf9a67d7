"""Picking the search that suits a job."""

from mpsize.sizing.local import LocalSearch
from mpsize.sizing.search import Answer, Clock, Question
from mpsize.sizing.space import Design, Space

MOST_EXACT_PIPES = 400


def solve(space: Space, question: Question, clock: Clock, hint: Design | None = None) -> Answer:
    """`hint` is a design that is likely to pass."""
    answer = Answer(None, False)
    if not clock.overdue and _suits_exact(space):
        from mpsize.sizing.exact import ExactSearch

        exact = space.kept_search if question.goal == "material" else None
        if not isinstance(exact, ExactSearch) or exact.space is not space:
            exact = ExactSearch(space, question.goal)
        if question.goal == "material":
            space.kept_search = exact
        answer = exact.run(question.in_order, clock.share(0.75), hint)
    if not answer.proven and (answer.design is None or clock.left() > 0):
        answer = LocalSearch(space, question, clock).run(answer.design or hint)
    return answer._replace(proven=answer.proven and space.complete)


def _suits_exact(space: Space) -> bool:
    """Its limits need a tree, on a supply of which less is usable the more that flows."""
    job = space.job
    regulated = any(device.outlet_psi is not None for device in job.devices)
    if regulated and job.supply.margin_percent and job.supply.margin_of != "static":
        return False
    if (
        job.topology.fire_loops
        or job.velocity_pressure
        or (job.sprinklers and len(job.pipes) > MOST_EXACT_PIPES)
    ):
        return False
    sized = space.by_service[0]
    return all(
        len(read(sized).topology.chords) == len(job.topology.chords) for read in space.readings
    )
