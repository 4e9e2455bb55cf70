"""Saving a sweep as an archive."""

import http.server
import tempfile
import threading
import unittest
import warnings
import zipfile
from pathlib import Path

import pandas as pd

import waggle

SMALL = {"parameters": {"quality": [9, 10], "interdependence": 0.6, "swarm_size": 30}, "t_max": 20, "realizations": 20}


class Export(unittest.TestCase):
    def setUp(self):
        directory = tempfile.TemporaryDirectory()
        self.addCleanup(directory.cleanup)
        self.path = Path(directory.name) / "kept.zip"

    def read(self, name):
        with zipfile.ZipFile(self.path) as archive:
            return archive.read(next(n for n in archive.namelist() if n.endswith("/" + name))).decode()

    def test_the_archives_spec_gives_the_same_table(self):
        sweep = waggle.run(SMALL, progress=False)
        with warnings.catch_warnings():
            warnings.simplefilter("error", UserWarning)
            self.assertEqual(sweep.export(str(self.path)), self.path)
        self.assertIn(f"Waggle {waggle.__version__}", self.read("README.txt"))
        results = sweep.results()
        sweep.delete()  # so that nothing is reused
        again = waggle.run(self.read("spec.json"), progress=False)
        pd.testing.assert_frame_equal(again.results(), results, check_exact=True)

    def test_an_unfinished_sweep_warns(self):
        sweep = waggle.submit({**SMALL, "realizations": 10**8})
        sweep.cancel()
        with self.assertWarnsRegex(UserWarning, "unfinished: it was cancelled") as caught:
            sweep.export(self.path)
        self.assertEqual(caught.filename, __file__)
        self.assertIn("CAUTION", self.read("README.txt"))

    def test_a_failure_leaves_the_earlier_file(self):
        class Cutting(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                self.send_response_only(200)
                self.end_headers()
                self.wfile.write(b"PK\x03\x04 and no more")

        server = http.server.HTTPServer(("127.0.0.1", 0), Cutting)
        threading.Thread(target=server.handle_request, daemon=True).start()
        self.addCleanup(server.server_close)
        self.path.write_text("earlier")
        for at, complaint in [(waggle.Server(f"127.0.0.1:{server.server_port}"), "whole"), (waggle.Server(), "such")]:
            with self.assertRaisesRegex(waggle.Error, complaint):
                waggle.Sweep("00000000", at).export(self.path)
            self.assertEqual([file.read_text() for file in self.path.parent.iterdir()], ["earlier"])
