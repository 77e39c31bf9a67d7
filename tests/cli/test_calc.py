import json
import os
import subprocess
import sys

import pytest

from tests.support.jobs import CASES, case, one_run, saved


@pytest.mark.parametrize(
    ("name", "status", "verdict"),
    [
        ("house", 0, "PASSES: 23.27 psi to spare"),
        ("duplex-unbalanced", 1, "FAILS: 6.86 psi short"),
        ("tree", 0, "NOT JUDGED: the demand is 133.0 gpm at 27.62 psi"),
    ],
)
def test_verdict_and_exit_status(run, name, status, verdict):
    result = run("calc", CASES / f"{name}.toml")
    assert (result.exit_code, result.stdout.count(verdict), result.stderr) == (status, 2, "")
    assert run("calc", CASES / f"{name}.toml", "--json").exit_code == status


def test_bad_input_goes_to_standard_error_with_status_2(run, tmp_path):
    result = run("calc", saved(tmp_path, one_run(hose=-1, standrd="13D")), "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "job.toml: 2 things to fix" in result.stderr
    assert run("calc", tmp_path / "missing.toml").exit_code == run("calc", tmp_path).exit_code == 2


def test_an_old_windows_code_page_and_a_light_start():
    command = [sys.executable, "-X", "importtime", "-m", "mpsize", "calc", CASES / "house.toml"]
    done = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}
    )
    assert (done.returncode, b"valve > riser" in done.stdout) == (0, True)
    for heavy in (b"numpy", b"scipy", b"reportlab", b"openpyxl", b"flask", b"pypdf"):
        assert heavy not in done.stderr


def test_a_failure_without_a_margin_gives_its_reason(run, tmp_path):
    # The worksheet's 38 gpm is within the meter table; the balanced 47.5 gpm is not.
    result = run("calc", saved(tmp_path, case("duplex-unbalanced") | {"meter": {"size": "3/4"}}))
    assert result.stdout.startswith("FAILS: the flow is too great for the meter")


@pytest.mark.parametrize(("pressure", "status"), [(60, 0), (5, 1), (-1, 2)])
def test_the_program_ends_with_its_status_and_all_its_output(tmp_path, pressure, status):
    job = saved(tmp_path, one_run(supply={"pressure": pressure}))
    buffered = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    command = [sys.executable, "-m", "mpsize", "calc", job, "--json"]
    done = subprocess.run(command, capture_output=True, env=buffered)
    assert done.returncode == status
    assert b"negative" in done.stderr if status == 2 else json.loads(done.stdout)["sources"]
