"""Points, variants and ratios, against a real server, which TestThePythonModule in cmd/waggle starts."""

import unittest

import numpy as np
import pandas as pd

import waggle

SPEC = {"parameters": {"quality": [9, 10], "swarm_size": 50}, "responses": [], "t_max": 20,
        "realizations": 8, "seed": 1}
POINTS = pd.DataFrame({"interdependence": [0.6, 0.3, 0.5], "discovery": np.float32([0.1, 0.2, 0.3])}, index=[7, 8, 9])


def as_read(points):
    return waggle.estimate({**SPEC, "points": points})["spec"]["points"]


class Studies(unittest.TestCase):
    def test_a_frame_is_a_list_of_points_and_not_a_grid(self):
        results = waggle.run({**SPEC, "points": POINTS}, progress=False).results()
        self.assertEqual(list(zip(results.interdependence, results.discovery_1)), [(0.6, 0.1), (0.3, 0.2), (0.5, 0.3)])
        found = waggle.fixed_points({**SPEC, "points": POINTS})
        self.assertEqual(found.groupby("cell").interdependence.first().tolist(), [0.6, 0.3, 0.5])

    def test_other_forms_of_the_same_frame(self):
        want = as_read(POINTS)
        self.assertEqual(as_read(POINTS.set_index("interdependence")), want)
        self.assertEqual(as_read(POINTS.astype({"interdependence": "category"})), want)
        self.assertEqual(as_read(POINTS.astype({"interdependence": "Float64"})), want)
        with self.assertWarnsRegex(UserWarning, "Unnamed: 0"):
            self.assertEqual(as_read(POINTS.rename_axis("Unnamed: 0").reset_index()), want)
        self.assertEqual(as_read(POINTS.assign(quality=[np.array([1, 2]), [3, 4], (5, 6)]))["quality_2"], [2, 4, 6])

    def test_a_wrong_frame_is_refused_with_its_row(self):
        for frame, message in [
            (POINTS.assign(discovery=[0.1, np.nan, 0.3]), "'discovery' in the row 8"),
            (POINTS.assign(discovery=[0.1, 0.2, np.inf]), "'discovery' in the row 9"),
            (pd.DataFrame(np.ones((2, 2))), "name each after a parameter"),
            (pd.concat([POINTS, POINTS], axis=1), "two columns"),
        ]:
            with self.assertRaisesRegex(ValueError, message):
                as_read(frame)
        with self.assertRaisesRegex(waggle.Refused, "/points/interdependence/1"):
            as_read(POINTS.assign(interdependence=[0.5, 7, 0.5]))

    def test_a_ratio_divides_by_the_first_variant(self):
        variants = [{"label": "fifty"}, {"label": "eighty", "parameters": {"swarm_size": 80}}]
        sweep = waggle.run({**SPEC, "points": POINTS, "variants": variants}, progress=False)
        results = sweep.results(ratio="t_ss")
        self.assertEqual(results.variant.tolist(), ["fifty"] * 3 + ["eighty"] * 3)
        np.testing.assert_allclose(results.ratio[3:], results.t_ss[3:].values / results.t_ss[:3].values)
        self.assertTrue(sweep.figure(ratio="t_ss")._repr_png_()[0].startswith(b"\x89PNG"))
        with self.assertRaisesRegex(waggle.Refused, "no measure of this sweep"):
            sweep.results(ratio="speed")
