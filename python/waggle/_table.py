"""The server's tables as DataFrames."""

from __future__ import annotations

import warnings

import pandas as pd
import requests

# Every other column that is null throughout holds numbers.
TEXT_COLUMNS = {"warning_detail"}


def frame_of(response: requests.Response) -> pd.DataFrame:
    """Read a table. What the JSON has beside its rows goes into the frame's attrs.

    JSON keeps the types that CSV loses: a label NA is a text, and warnings are a list.
    """
    table = response.json()
    frame = pd.DataFrame(table.pop("rows"), columns=table.pop("columns"))
    empty = [name for name in frame.columns if name not in TEXT_COLUMNS and frame[name].isna().all()]
    frame = frame.astype(dict.fromkeys(empty, float))
    frame.attrs.update(table)
    if table.get("state", "succeeded") != "succeeded":
        warnings.warn(f"this table is partial: the sweep's state is {table['state']}", stacklevel=4)
    if table.get("complete") is False:
        warnings.warn(f"fixed points may be missing: {', '.join(table['warnings'])}", stacklevel=3)
    return frame
