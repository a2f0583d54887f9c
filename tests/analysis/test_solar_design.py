"""The year's total and the best tilt."""

import numpy as np
import pandas as pd
import pytest
from support import MONTHS, column

from solarxl import udfs
from solarxl.analysis.resource.solar_design import solar_design

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.mark.parametrize("latitude", [-50, -25, 3, 25, 50])
def test_the_best_tilt_beats_every_other(latitude):
    h = 0.6 * np.ravel(udfs.EXTRATERRESTRIAL_H0(latitude, [MONTHS]))
    design = solar_design(h, float(latitude), "cooper")
    grid = np.array(udfs.TILTED_H([h], latitude, [MONTHS], column(range(91))))
    days = pd.date_range("2001-01-01", periods=12, freq="MS").days_in_month
    assert design.best_tilt == (grid @ days).argmax()
    assert design.worst_month_tilt == grid.min(axis=1).argmax()
    assert 0.5 * abs(latitude) <= design.best_tilt <= abs(latitude)  # diffuse light favours flat
