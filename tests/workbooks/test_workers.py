"""The processes that make the reports of a batch or a study."""

import os
from contextlib import closing
from functools import partial

import solarxl
from solarxl.workbooks.batch.jobs import Job, Workers
from solarxl.workbooks.report.destination import Destination


def test_a_process_that_dies_costs_only_its_own_station(tmp_path):
    readers = {"Dies": partial(os._exit, 1), "Bida": partial(solarxl.example, "bida")}
    jobs = [
        Job(n, read, [Destination(tmp_path / f"{n}.xlsx")], {}, "{}".format)
        for n, read in readers.items()
    ]
    with closing(Workers(1, len(jobs))) as workers:
        outcomes = dict(workers.run(jobs))
    assert "not enough memory" in outcomes[0].cause and not outcomes[1].cause
    assert [path.name for path in tmp_path.iterdir()] == ["Bida.xlsx"]
