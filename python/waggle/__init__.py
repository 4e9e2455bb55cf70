"""Run Waggle's sweeps from Python, and get their tables as DataFrames.

    import waggle
    sweep = waggle.run({"parameters": {"quality": [9, 10]}, "vary": {"interdependence": [0.3, 0.6]}})
    sweep.results()
    sweep.figure()

It talks to a running `waggle serve`: the one at WAGGLE_SERVER, or else at http://127.0.0.1:8080.
Later versions only add to the names in __all__. docs/python.md in the repository is the manual.
"""

from ._figure import Animation, Figure
from ._server import Error, Fault, Refused, Server
from ._spec import Spec, estimate, fixed_points, fixed_points_figure
from ._sweep import Sweep, find, run, submit, sweeps

__version__ = "0.3.0"

__all__ = [
    "Animation",
    "Error",
    "Fault",
    "Figure",
    "Refused",
    "Server",
    "Spec",
    "Sweep",
    "estimate",
    "find",
    "fixed_points",
    "fixed_points_figure",
    "run",
    "submit",
    "sweeps",
]
