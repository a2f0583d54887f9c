"""The list of models, for scripts."""

import pandas as pd

from solarxl.science.published import PUBLISHED, catalogue


def models() -> pd.DataFrame:
    """List the models that can be fitted, and the published coefficients.

    Returns
    -------
    A DataFrame with a row for each. `model` is the code name and `name` is the display name, and
    `fit` accepts both. The other columns are `equation`, `inputs`, `source` and `published`.

    Example
    -------
    >>> solarxl.models().set_index("model").equation["angstrom"]
    'K = a + b s'
    """
    table = pd.DataFrame(catalogue(), columns=["model", "equation", "inputs", "source", "name"])
    table.insert(1, "name", table.pop("name"))
    return table.assign(published=table["model"].isin(PUBLISHED))
