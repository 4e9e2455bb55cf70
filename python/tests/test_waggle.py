"""Tests of the installed module against a real server, which TestThePythonModule in cmd/waggle starts."""

import contextlib
import http.server
import io
import os
import pickle
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
import traceback
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd
from IPython.core.formatters import DisplayFormatter

import waggle

SMALL = {
    "name": "small",
    "parameters": {"quality": np.array([9, 10]), "swarm_size": np.int64(60), "quorum": np.float32(0.6)},
    "vary": {"interdependence": np.array([0.4, 0.7], dtype=np.float32)},
    "responses": [{"type": "sigmoid", "threshold": 0.3, "steepness": 500, "label": "NA"}],
    "t_max": 60,
    "realizations": 100,
    "seed": np.uint64(2**64 - 1),
}
ENDLESS = {"parameters": {"quality": [9, 10], "interdependence": 0.6}, "realizations": 10**7}
VOTER = {
    "model": {"states": {"A[i]": "rest"}, "transitions": ["A[i] -> A[j] @ A[i] * (noise + A[j] / N)"]},
    "parameters": {"quality": [1, 1], "noise": 0.05, "swarm_size": 20},
    "method": "exact",
}


class Tables(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        with contextlib.redirect_stderr(io.StringIO()) as log:
            cls.sweep = waggle.run(SMALL)
        cls.log = log.getvalue()
        cls.results = cls.sweep.results()

    def test_a_log_gets_one_line_of_progress(self):
        self.assertEqual(self.log, "[" + "=" * 30 + "] 100% succeeded\n")

    def test_numpy_values_arrive_as_written(self):
        spec = self.sweep.status()["spec"]
        self.assertEqual(spec["vary"]["interdependence"], [0.4, 0.7])
        self.assertEqual(spec["seed"], 2**64 - 1)
        self.assertEqual(set(self.results.quorum_1), {0.6})

    def test_ranges_series_and_tuples_are_lists(self):
        axes = {"swarm_size": range(10, 40, 10), "inhibition": pd.Series([0.5, 1]), "discovery": (0.1, 0.2)}
        self.assertEqual(waggle.estimate({**ENDLESS, "vary": axes})["cells"], 3 * 2 * 2 * 5)

    def test_results_keep_their_types(self):
        self.assertEqual(list(self.results.response), ["linear", "NA"] * 2)
        self.assertIsInstance(self.results.warnings[0], list)
        self.assertEqual(self.results.attrs, {"state": "succeeded", "settling": "fluctuation"})
        self.assertEqual(self.sweep.results(settling="band").attrs["settling"], "band")

    def test_realizations_average_to_the_results(self):
        row, each = self.results.iloc[3], self.sweep.realizations(self.results.cell[3])
        self.assertEqual(list(each.realization), list(range(100)))
        np.testing.assert_allclose(each[["t_ss", "t_quorum"]].mean(), [row.t_ss, row.t_quorum], rtol=1e-6)
        self.assertEqual(list(self.sweep.realizations(3.0, first=7, count=2).realization), [7, 8])

    def test_the_time_course_is_what_numpy_makes_of_the_trajectories(self):
        paths = self.sweep.trajectories(1, count=100).query("source == 'simulation'")
        f_2 = paths.pivot(index="realization", columns="t", values="f_2").to_numpy()
        course = self.sweep.time_course(1)
        self.assertEqual(course.attrs["quantile_error"], 0)
        course = course.query("population == 'f_2'")
        np.testing.assert_allclose(course["mean"], f_2.mean(axis=0), atol=1e-12)
        np.testing.assert_allclose(course.sd, f_2.std(axis=0, ddof=1), atol=1e-12)
        np.testing.assert_array_equal(course[["q10", "q50", "q90"]].T, np.sort(f_2, axis=0)[[9, 49, 89]])

    def test_a_distribution_sums_to_one(self):
        np.testing.assert_allclose(self.sweep.distribution(0).groupby("population").probability.sum(), 1)

    def test_a_figure_is_shown_and_saved(self):
        shown, _ = DisplayFormatter().format(self.sweep.figure("realizations", 1, x="t_ss"))
        self.assertTrue(shown["image/png"].startswith(b"\x89PNG"))
        with tempfile.TemporaryDirectory() as directory:
            for name, content in {"a.PDF": b"%PDF", "a.svg": b"settling time", "a.png": b"PNG"}.items():
                self.sweep.figure(y="t_ss").save(Path(directory, name))
                self.assertIn(content, Path(directory, name).read_bytes())
            with self.assertRaisesRegex(waggle.Refused, "no column of numbers"):
                self.sweep.figure(y="nothing").save(Path(directory, "none.png"))
            self.assertFalse(Path(directory, "none.png").exists())

    def test_a_wrong_call_is_explained(self):
        for words, wrong in {
            "must end in": lambda: self.sweep.figure().save("a.jpg"),
            "needs a cell": lambda: self.sweep.figure("time_course"),
            "choose from": lambda: self.sweep.figure("histogram", 0),
            "pathlib.Path": lambda: waggle.run("mine.json"),
        }.items():
            with self.assertRaisesRegex(ValueError, words):
                wrong()

    def test_a_sweep_is_found_again(self):
        listed = waggle.sweeps("small")
        self.assertEqual(list(listed.id), [self.sweep.id])
        self.assertLess(pd.Timestamp.now(tz="UTC") - listed.created_at[0], pd.Timedelta(hours=1))
        self.assertEqual(waggle.find(self.sweep.id[:8]).id, self.sweep.id)
        self.assertEqual(len(waggle.sweeps("no-such-words")), 0)


class Models(unittest.TestCase):
    def test_an_exact_sweep_has_numbers_or_nan_and_no_realizations(self):
        sweep = waggle.run(VOTER, progress=False)
        self.assertEqual(sweep.results().t_ss.dtype, float)
        # The beta-binomial distribution with α = β = noise·N = 1 is uniform.
        np.testing.assert_allclose(sweep.distribution(0).query("population == 1").probability, 1 / 21)
        with self.assertRaisesRegex(waggle.Refused, "no realizations"):
            sweep.realizations(0)

    def test_fixed_points_carry_their_bifurcations(self):
        spec = {"parameters": {"quality": [9, 10]}, "vary": {"interdependence": [0.1, 0.5]}, "responses": []}
        points = waggle.fixed_points(spec)
        self.assertEqual(list(points.groupby("interdependence").stable.sum()), [1, 2])
        self.assertEqual([found["kind"] for found in points.attrs["bifurcations"]], ["fold"])
        self.assertTrue(waggle.fixed_points_figure(spec)._repr_png_()[0].startswith(b"\x89PNG"))

    def test_every_fault_is_readable(self):
        model = {"states": {"A[i]": "rest"}, "transitions": ["A[i] -> A[j] @ A[i] * nois"]}
        with self.assertRaises(waggle.Refused) as caught:
            waggle.run({**VOTER, "model": model, "method": "exakt"})
        faults = {fault.pointer: fault for fault in caught.exception.faults}
        self.assertEqual(faults["/model/transitions/0"].column, 23)
        self.assertIn("/model/transitions/0, column 23: ", str(caught.exception))
        self.assertIn("/method: ", str(pickle.loads(pickle.dumps(caught.exception))))

    def test_a_fault_carries_no_control_character_to_the_terminal(self):
        with self.assertRaises(waggle.Refused) as caught:
            waggle.run({**VOTER, "\x1b[2J": 1})
        self.assertEqual(caught.exception.faults[0].pointer, "/\x1b[2J")
        self.assertTrue(str(caught.exception).startswith("/\\x1b[2J: "))

    def test_a_file_keeps_its_comments_and_gives_its_name(self):
        with tempfile.TemporaryDirectory() as directory:
            file = Path(directory, "mine.json")
            file.write_text('{"parameters": {"quality": [9, 10], "interdependence": 0.6}, // a few\n"realizations": 2}')
            sweep = waggle.run(file, progress=False)
        self.assertIn("mine.json", sweep.status()["title"])
        sweep.delete()
        with self.assertRaises(waggle.Error) as caught:
            sweep.status()
        self.assertEqual(caught.exception.status, 404)


class Trouble(unittest.TestCase):
    def test_an_interrupt_cancels_the_sweep(self):
        script = f"import waggle; waggle.run({dict(ENDLESS, name='interrupted')})"
        with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True) as child:
            deadline = time.monotonic() + 120
            while waggle.sweeps("interrupted").empty and time.monotonic() < deadline:
                time.sleep(0.05)
            child.send_signal(signal.SIGINT)
            self.assertIn("KeyboardInterrupt", child.communicate(timeout=120)[1])
        self.assertEqual(list(waggle.sweeps("interrupted").state), ["cancelled"])

    def test_a_cancelled_sweep_says_so(self):
        sweep = waggle.submit(ENDLESS)
        sweep.cancel()
        with self.assertRaisesRegex(waggle.Error, "was cancelled"):
            sweep.wait(progress=False)
        with self.assertWarnsRegex(UserWarning, "partial") as caught:
            sweep.results()
        self.assertEqual(caught.filename, __file__)

    def test_a_wrong_token_is_explained_and_no_token_is_shown(self):
        with self.assertRaisesRegex(waggle.Error, "WAGGLE_TOKEN"):
            waggle.sweeps(server=waggle.Server(token="wrong"))
        self.assertNotIn(os.environ["WAGGLE_TOKEN"], repr(waggle.Server()))

    def test_space_around_a_token_is_dropped(self):
        with mock.patch.dict(os.environ, WAGGLE_TOKEN=f" {os.environ['WAGGLE_TOKEN']}\r\n"):
            self.assertIn("id", waggle.sweeps())

    def test_a_token_that_cannot_be_sent_is_not_shown(self):
        secret = "hidden"
        for rest in ("\nmore", "\0", "\ud800", "蜂"):  # the last can be sent, and is wrong
            try:
                waggle.sweeps(server=waggle.Server(token=secret + rest))
                self.fail("the token was accepted")
            except waggle.Error as error:
                self.assertIn("WAGGLE_TOKEN", str(error))
                self.assertNotIn(secret, traceback.format_exc())

    def test_this_machine_is_not_called_through_a_proxy(self):
        unused = [(502, "")]
        proxy = self.answering(unused).url
        port = waggle.Server().url.rsplit(":", 1)[1]
        proxies = dict.fromkeys(("http_proxy", "HTTP_PROXY", "all_proxy"), proxy)
        with mock.patch.dict(os.environ, proxies, no_proxy="", NO_PROXY=""):
            for host in ("127.0.0.1", "LocalHost", "127.1"):
                self.assertIn("id", waggle.sweeps(server=waggle.Server(f"{host}:{port}")))
            self.assertTrue(unused)
            with self.assertRaisesRegex(waggle.Error, "502"):  # which only the proxy can have answered
                waggle.sweeps(server=waggle.Server("lab.invalid"))

    def test_no_server_is_explained(self):
        with socket.socket() as deaf:
            deaf.bind(("127.0.0.1", 0))
            with self.assertRaisesRegex(waggle.Error, "start `waggle serve`"):
                waggle.run(SMALL, server=waggle.Server(f"127.0.0.1:{deaf.getsockname()[1]}"))

    def test_a_redirect_is_not_followed(self):
        with self.assertRaisesRegex(waggle.Error, "has moved to /elsewhere"):
            waggle.run(SMALL, server=self.answering([(301, "")]))

    def test_a_wait_outlasts_an_outage(self):
        done = '{"id": "a", "state": "succeeded"}'
        sweep = waggle.run(SMALL, progress=False, server=self.answering([(202, done), (503, ""), (200, done)]))
        self.assertEqual(sweep.id, "a")

    def answering(self, answers):
        """Start a server that gives these statuses and bodies in turn."""
        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                self.rfile.read(int(self.headers.get("Content-Length", 0)))
                status, body = answers.pop(0)
                self.send_response_only(status)
                self.send_header("Location", "/elsewhere")
                self.end_headers()
                self.wfile.write(body.encode())

            do_POST = do_GET

        server = http.server.HTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return waggle.Server(f"http://127.0.0.1:{server.server_port}")
