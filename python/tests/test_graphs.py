"""Graphs in a spec, against a real server, which TestThePythonModule in cmd/waggle starts."""

import unittest
import warnings

import networkx as nx
import numpy as np
import pandas as pd

import waggle

SPEC = {"parameters": {"quality": [9, 10], "interdependence": 0.6}, "responses": [], "t_max": 2, "realizations": 2}


def as_read(space):
    return waggle.estimate({**SPEC, "space": space})["spec"]["space"]


class Graphs(unittest.TestCase):
    def setUp(self):
        catcher = warnings.catch_warnings()
        catcher.__enter__()
        self.addCleanup(catcher.__exit__, None, None, None)
        warnings.simplefilter("error", UserWarning)

    def test_a_graph_keeps_isolated_nodes_direction_and_tuples(self):
        graph = nx.DiGraph([((0, np.int64(1)), "b")])
        graph.add_node(np.int64(7))
        want = {"type": "graph", "agents": ["(0, 1)", "b", 7], "links": [["(0, 1)", "b"]], "directed": True}
        self.assertEqual(as_read(graph), want)
        self.assertEqual(as_read({"links": graph, "place": {"U": [(0, 1)]}}), {**want, "place": {"U": ["(0, 1)"]}})

    def test_an_undirected_graph_is_heard_both_ways_even_if_directed_is_set(self):
        self.assertEqual(as_read({"links": nx.path_graph(2), "directed": True})["links"], [[0, 1], [1, 0]])

    def test_arrays_frames_and_views(self):
        for links in [
            np.array([[0, 1], [1, 2]]),
            np.array([[0.0, 1.0], [1.0, 2.0]]),
            pd.DataFrame({"a": [0, 1], "b": [1.0, 2.0]}),
            pd.DataFrame({"Target": [1, 2], "Source": [0, 1]}),
            nx.path_graph(3).edges,
        ]:
            self.assertEqual(as_read({"type": "graph", "links": links})["links"], [[0, 1], [1, 2]])

    def test_weights_give_a_warning(self):
        club = nx.karate_club_graph()
        for links in [club, nx.to_pandas_edgelist(club), np.array([[0, 1, 0.5]]), club.edges(data=True)]:
            with self.assertWarnsRegex(UserWarning, "(?i)weights are not used"):
                waggle.submit({**SPEC, "space": {"links": links}}).delete()

    def test_what_is_ambiguous_is_refused(self):
        for links, said in [
            (np.eye(3), "adjacency matrix"),
            (nx.to_pandas_adjacency(nx.path_graph(4)), "adjacency matrix"),
            (np.zeros((2, 5)), "two columns"),
            (pd.DataFrame({"a": [0], "b": [1], "c": [2]}), "source and target"),
            (pd.DataFrame({"a": [0, 1], "b": [1, None]}), "missing"),
            (nx.Graph([(1, "1")]), "rename one"),
        ]:
            with self.assertRaisesRegex(ValueError, said):
                as_read({"links": links})

    def test_a_large_graph_runs_and_can_be_named_again(self):
        sweep = waggle.run({**SPEC, "space": nx.cycle_graph(3000)}, progress=False)
        self.addCleanup(sweep.delete)
        self.assertEqual(sweep.results().degree_mean[0], 2)
        space = sweep.status()["spec"]["space"]
        self.assertEqual(set(space), {"type", "digest"})
        self.assertEqual(as_read(space), space)
