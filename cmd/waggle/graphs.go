package main

import (
	"errors"
	"fmt"
	"os"

	"waggle/internal/lib/graphfile"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

// readGraph reads a graph's file, and says on stderr what it found there.
func readGraph(path string, direction graphfile.Direction) (*graphfile.Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the graph: %w", err)
	}
	graph, err := graphfile.Read(file, direction)
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, fmt.Errorf("cannot read the graph in %q: %w", path, err)
	}
	kind := "undirected link"
	if graph.Directed {
		kind = "directed link"
	}
	fmt.Fprintf(os.Stderr, "Graph %q: %s, %s\n", path,
		table.Counted(len(graph.Names), "agent"), table.Counted(graph.Links(), kind))
	printNotes(graph.Notes)
	return graph.Graph, nil
}

func printNotes(notes []string) {
	for _, note := range notes {
		fmt.Fprintln(os.Stderr, "Note:", note)
	}
}

// withSpecExcerpts is withExcerpts for a text whose graphs may be too large to parse for that.
func withSpecExcerpts(err error, text []byte) error {
	if err == nil {
		return nil
	}
	return withExcerpts(err, spec.WithoutGraphs(text))
}
