"""A study's fits are kept, and taken further when more is asked of them."""

from helpers import normal_mean_problem

import petabkit as pk
from petabkit.studies.catalogue import Request
from petabkit.studies.jobs import Job, run_jobs


def test_a_finished_fit_goes_on_only_for_a_higher_ess(tmp_path):
    problem = pk.load(normal_mean_problem(tmp_path / "problem"))
    request = Request(tmp_path / "study", False, 0, 1, lambda status: None, None)
    first, longer, again = (run_jobs(request, [Job("a", problem, asked)])[0] for asked in ({}, {"ess": 8000}, {}))
    assert first.record["min_ess_bulk"] < 8000 <= longer.record["min_ess_bulk"]
    assert again.record == longer.record
