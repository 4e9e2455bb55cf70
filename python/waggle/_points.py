"""A spec's points in a DataFrame."""

from __future__ import annotations

import warnings

import pandas as pd


def columns_of(points: pd.DataFrame) -> dict[str, pd.Series]:
    """Give each parameter's values, or raise ValueError with the row at fault. Only a named index is a parameter."""
    named = [name for name in points.index.names if name is not None]
    levels = [(name, pd.Series(points.index.get_level_values(name))) for name in named if name not in points.columns]
    columns: dict[str, pd.Series] = {}
    for name, values in [*levels, *points.items()]:
        if not isinstance(name, str):
            raise ValueError(f"points has a column called {name!r}; name each after a parameter, with columns=[...]")
        if name in columns:
            raise ValueError(f"points has two columns called {name!r}; drop or rename one")
        if name == "Unnamed: 0":
            warnings.warn(f"the column {name!r} of points is taken for the rows' numbers and left out", stacklevel=2)
            continue
        if isinstance(values.dtype, pd.CategoricalDtype):
            values = values.astype(object)
        missing = (values.isna() | values.isin([float("inf"), float("-inf")])).to_numpy()
        if missing.any():
            row = points.index[missing].tolist()[0]
            raise ValueError(f"points has no finite {name!r} in the row {row!r}; give it one, or drop the row")
        columns[name] = values
    return columns
