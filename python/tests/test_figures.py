"""The options of figures, against a real server, which TestThePythonModule in cmd/waggle starts."""

import tempfile
import unittest
from pathlib import Path

import numpy as np

import waggle

SPEC = {"parameters": {"quality": [9, 10], "swarm_size": 50}, "vary": {"interdependence": [0.2, 0.4, 0.8]},
        "responses": [], "t_max": 20, "realizations": 8, "seed": 5}


def svg_of(figure):
    with tempfile.TemporaryDirectory() as directory:
        figure.save(Path(directory, "a.svg"))
        return Path(directory, "a.svg").read_text(encoding="utf-8")


class Figures(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.sweep = waggle.run(SPEC, progress=False)

    def test_options_shape_a_figure(self):
        options = dict(title="<A> & χ", xlabel="along", xscale="log", xlim=(0.1, None), width=127, fontsize=6.5)
        for figure in self.sweep.figure(**options), waggle.fixed_points_figure(SPEC, **options):
            svg = svg_of(figure)
            for want in ">&lt;A&gt; &amp; χ</text>", ">along<", ">0.1<", 'width="360pt"', "font-size:6.5px":
                self.assertIn(want, svg)
        self.assertIn(f"sweep {self.sweep.id}, seed 5", svg_of(self.sweep.figure()))

    def test_limits_and_names_may_be_any_sequence(self):
        want = svg_of(self.sweep.figure("time_course", 0, xlim="0,2.5", y="f_1,f_2"))
        for xlim in (0, 2.5), [0, 2.5], np.array([0, 2.5]):
            self.assertEqual(svg_of(self.sweep.figure("time_course", 0, xlim=xlim, y=["f_1", "f_2"], title=None)), want)

    def test_a_wrong_option_is_refused_with_the_nearest(self):
        for words, figure in {
            'mean "xlabel"': self.sweep.figure(xlable="a"),
            'mean "xscale"': self.sweep.figure(logx=True),
            'mean "width"': waggle.fixed_points_figure(SPEC, figsize=(3, 2)),
            'not apply.*mean "y"': self.sweep.figure("time_course", 0, by="f_1"),
            "no option.*takes.*fontsize": self.sweep.figure(grid=True),
            "lower limit comes first": self.sweep.figure(ylim=(1, 0)),
        }.items():
            with self.assertRaisesRegex(waggle.Refused, words):
                svg_of(figure)

    def test_an_option_that_asks_for_what_is_drawn_is_no_fault(self):
        asked = self.sweep.figure("time_course", 0, x="t", scale="linear", settling="band", first=0)
        self.assertEqual(svg_of(asked), svg_of(self.sweep.figure("time_course", 0)))
