import pytest

from mpsize.hydraulics.design_sets import least_flow
from tests.support.jobs import job_of, worked


@pytest.fixture
def beside_epanet(tmp_path):
    """Gives our balance of a job, and EPANET with the same sprinklers open."""
    pytest.importorskip("epanet", reason="owa-epanet is not available on this system")
    from tests.support import oracle

    def both(data):
        job, ours = job_of(data), worked(data)["hydraulic"]
        (tmp_path / "net.inp").write_text(oracle.input_for(job, accuracy=1e-5))
        theirs = oracle.Epanet(tmp_path / "net.inp")
        opened = [s for s in job.sprinklers if s.at in ours["sprinklers"]]
        theirs.open_sprinklers([(s.at, s.k, (least_flow(job, s) / s.k) ** 2) for s in opened])
        return ours, theirs

    return both
