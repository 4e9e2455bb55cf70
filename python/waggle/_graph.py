"""Graphs in a spec: networkx's, and links in arrays and DataFrames. Each is known by its methods, not its class."""

from __future__ import annotations

import numbers
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, Union

import pandas as pd

Name = Union[int, float, str]

WEIGHTS_UNUSED = "weights are not used, and every link counts the same"
END_COLUMNS = [("source", "target"), ("from", "to"), ("src", "dst")]


def with_plain_graphs(part: object) -> object:
    """Copy a spec, or a part of one, with the graph of each space in it as lists."""
    if isinstance(part, list):
        return [with_plain_graphs(item) for item in part]
    if not isinstance(part, Mapping):
        return part
    return {key: _space(value) if key == "space" else with_plain_graphs(value) for key, value in part.items()}


def _space(space: object) -> object:
    if _is_graph(space):
        space = {"links": space}
    if not isinstance(space, Mapping):
        return space
    plain = dict(space)
    links = plain.get("links")
    if links is not None:
        plain.setdefault("type", "graph")
    if _is_graph(links):
        plain.update(_of_graph(links, plain))
    else:
        if isinstance(links, pd.DataFrame):
            plain["links"] = _of_frame(links)
        elif hasattr(links, "ndim"):
            plain["links"] = _of_array(links)
        elif _is_collection(links):
            plain["links"] = [_link(link) for link in plain["links"]]
        if _is_collection(plain.get("agents")):
            plain["agents"] = [_name(agent) for agent in plain["agents"]]
    if isinstance(plain.get("place"), Mapping):
        plain["place"] = {
            state: [_name(agent) for agent in where] if _is_collection(where) else where
            for state, where in plain["place"].items()
        }
    return plain


def _is_graph(value: object) -> bool:
    return all(hasattr(value, member) for member in ("nodes", "edges", "is_directed"))


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, dict))


def _name(node: Any) -> Name:
    """A node's name in a spec. Nodes that are equal in Python, such as 1, 1.0 and numpy's 1, get the same one."""
    if type(node) is int or isinstance(node, str):
        return node
    if isinstance(node, tuple):
        return str(_plain_tuple(node))
    if node is None or node is pd.NA or node != node:
        raise ValueError("an agent is missing (None or NaN); drop the links that lack one")
    if isinstance(node, numbers.Integral):
        return int(node)
    if isinstance(node, numbers.Real):
        return int(float(node)) if float(node).is_integer() else float(node)
    return str(node)


def _plain_tuple(node: tuple[object, ...]) -> tuple[object, ...]:
    """The same tuple with Python's own numbers, since numpy's print differently from version to version."""
    return tuple(
        _plain_tuple(part) if isinstance(part, tuple) else _name(part) if isinstance(part, numbers.Real) else part
        for part in node
    )


def _link(link: Any) -> object:
    """Name a link's ends. The server notes a third element, and says what is wrong with anything else."""
    if not _is_collection(link):
        return link
    parts = list(link)
    return [_name(end) for end in parts[:2]] + parts[2:]


def _of_graph(graph: Any, space: Mapping[str, Any]) -> dict[str, object]:
    names = {node: _name(node) for node in graph.nodes}
    nodes_by_text: dict[str, object] = {}
    for node, name in names.items():
        if (other := nodes_by_text.setdefault(str(name), node)) is not node:
            raise ValueError(f"the nodes {other!r} and {node!r} would both be the agent {name}; rename one")
    links, weighted = [], False
    for a, b, attributes in graph.edges(data=True):
        links.append((names[a], names[b]))
        weighted = weighted or "weight" in attributes
    if weighted:
        _warn_of_weights("the edges' attribute 'weight'")
    directed = graph.is_directed() if space.get("directed") is None else space["directed"]
    if directed and not graph.is_directed():  # the order of an undirected edge's ends means nothing
        links += [(b, a) for a, b in links if a != b]
    more = [] if space.get("agents") is None else [_name(agent) for agent in space["agents"] if agent not in names]
    return {"links": links, "agents": [*names.values(), *more], "directed": directed}


def _of_frame(frame: pd.DataFrame) -> list[tuple[Name, Name]]:
    if frame.shape[0] == frame.shape[1] > 2 and list(frame.columns) == list(frame.index):
        raise ValueError("links is an adjacency matrix; pass networkx.from_pandas_adjacency(frame)")
    columns = [str(column).strip().lower() for column in frame.columns]
    named = [(columns.index(a), columns.index(b)) for a, b in END_COLUMNS if a in columns and b in columns]
    if not named and len(columns) != 2:
        raise ValueError(f"links has the columns {list(frame.columns)}; give it two, or name two source and target")
    ends = named[0] if named else (0, 1)
    unused = [repr(column) for i, column in enumerate(frame.columns) if i not in ends]
    if unused:
        _warn_of_weights("column " + ", ".join(unused))
    # Column by column, because one array of both would turn whole numbers into floats.
    sources, targets = (map(_name, frame.iloc[:, end].tolist()) for end in ends)
    return list(zip(sources, targets))


def _of_array(array: Any) -> list[tuple[Name, Name]]:
    shape = tuple(array.shape)
    if len(shape) == 2 and shape[0] == shape[1] > 2:
        raise ValueError("links looks like an adjacency matrix; pass networkx.from_numpy_array(matrix), or two columns")
    if len(shape) != 2 or shape[1] not in (2, 3):
        raise ValueError(f"links has the shape {shape}; give it a row for each link, and two columns")
    if shape[1] == 3:
        _warn_of_weights("the third column")
    return list(zip(map(_name, array[:, 0].tolist()), map(_name, array[:, 1].tolist())))


def _warn_of_weights(left_out: str) -> None:
    warnings.warn(f"{WEIGHTS_UNUSED} (left out: {left_out})", stacklevel=2)
