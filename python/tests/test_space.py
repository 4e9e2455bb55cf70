"""One realization in space, against a real server, which TestThePythonModule in cmd/waggle starts."""

import tempfile
import unittest
from pathlib import Path

import waggle

RING = {
    "parameters": {"quality": [9, 10], "interdependence": 0.6, "swarm_size": 12},
    "space": {"type": "ring", "degree": 2},
    "responses": [],
    "t_max": 10,
    "realizations": 2,
    "seed": 1,
}


class Space(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.sweep = waggle.run(RING, progress=False)

    def test_a_snapshot_counts_what_the_trajectory_does(self):
        agents = self.sweep.snapshot(0, realization=1, times=[0, 3, 10])
        path = self.sweep.trajectories(0, first=1, count=1).query("source == 'simulation'").set_index("t")
        self.assertEqual(agents.groupby("t").size().to_dict(), {0: 12, 3: 12, 10: 12})
        for t, swarm in agents.groupby("t"):
            for population in range(3):
                self.assertAlmostEqual((swarm.population == population).mean(), path.loc[t, f"f_{population}"])

    def test_the_links_are_the_rings(self):
        links = self.sweep.links(0, times=5)
        ring = [sorted([i, (i + 1) % 12]) for i in range(12)]
        self.assertCountEqual(map(sorted, zip(links.source, links.target)), ring)
        with self.assertRaises(waggle.Refused):
            self.sweep.links(0, times=11)

    def test_an_animation_is_a_gif(self):
        animation = self.sweep.animation(0, frames=3)
        with tempfile.TemporaryDirectory() as directory:
            animation.save(Path(directory, "swarm.gif"))
            self.assertTrue(Path(directory, "swarm.gif").read_bytes().startswith(b"GIF89a"))
            with self.assertRaisesRegex(ValueError, "must end in .gif"):
                animation.save(Path(directory, "swarm.png"))
        self.assertIn("data:image/gif;base64,R0lGODlh", animation._repr_html_())
