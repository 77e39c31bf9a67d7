"""Sizing the plumbing by the job's method. A new method is a module and a row here."""

from collections.abc import Callable
from typing import NamedTuple

from mpsize.domestic.piping import Piping
from mpsize.job.model import Job
from mpsize.worksheets.code_table import fill_code_table
from mpsize.worksheets.plumbing_sheet import PlumbingSheet
from mpsize.worksheets.segments import fill_segments
from mpsize.worksheets.water import fill_water


class PlumbingMethod(NamedTuple):
    """`form` names its file in forms/, and `name` is what a verdict calls it."""

    form: str
    name: str
    fill: Callable[[Job, Piping], PlumbingSheet]


PLUMBING_METHODS = {
    "uniform": PlumbingMethod("water", "Water worksheet", fill_water),
    "table": PlumbingMethod("code_table", "Code size table", fill_code_table),
    "segments": PlumbingMethod("segments", "Segmented loss", fill_segments),
}


def fill_plumbing(job: Job, piping: Piping | None = None) -> PlumbingSheet | None:
    """`piping` may be that of the same job in other sizes, since no load depends on a size."""
    if not job.sizes_plumbing:
        return None
    return PLUMBING_METHODS[job.domestic.method or "uniform"].fill(job, piping or Piping(job))
