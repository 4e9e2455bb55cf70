package spec

import (
	"bytes"
	"errors"
	"fmt"

	"waggle/internal/lib/graphfile"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/space"
)

// Graph is a user's own graph. It is never changed, so specs share it.
type Graph struct {
	// Digest names a graph that is too large to stand in a stored spec, and Encoded is what is stored of it apart.
	// Both are empty for a small one.
	Digest  string
	Encoded []byte

	given             *space.Given // nil for a long list of points, which is stored apart in the same way
	isolated, largest int          // the agents that hear nobody, and those of the largest component
	nameBytes         int
}

func newGraph(g *graphfile.Graph, encoded []byte) *Graph {
	graph := &Graph{Encoded: encoded, given: space.NewGiven(g.Names, g.Ends, g.Directed)}
	if encoded != nil {
		graph.Digest = graphfile.Digest(encoded)
	}
	graph.isolated, graph.largest = graph.given.Connectivity()
	for _, name := range g.Names {
		graph.nameBytes += len(name)
	}
	return graph
}

// DecodeGraph reads what was stored of a graph.
func DecodeGraph(encoded []byte) (*Graph, error) {
	if bytes.HasPrefix(encoded, []byte(storedPointsMark)) {
		return &Graph{Digest: graphfile.Digest(encoded), Encoded: encoded}, nil
	}
	g, err := graphfile.Decode(encoded)
	if err != nil {
		return nil, err
	}
	return newGraph(g, encoded), nil
}

// Bytes is about the memory that the graph holds.
func (g *Graph) Bytes() int {
	if g.given == nil {
		return 2 * cap(g.Encoded)
	}
	const perAgent, perLink = 32, 8
	return perAgent*g.given.Agents() + perLink*g.given.Links() + g.nameBytes + cap(g.Encoded)
}

// Library finds a stored graph by its digest. It returns nil and no error if it has none.
type Library func(digest string) (*Graph, error)

// isGraphList reports whether some keys lead to the links or the agents of a space, wherever in a spec that is.
func isGraphList(keys []string) bool {
	last := len(keys) - 1
	return last > 0 && keys[last-1] == "space" && (keys[last] == "links" || keys[last] == "agents")
}

// MaxBytesWithGraphs bounds a spec's whole text. MaxBytes bounds it without its points and its graphs.
const MaxBytesWithGraphs = graphfile.MaxBytes

// ErrTooLarge means that a spec is past one of those limits.
var ErrTooLarge = fmt.Errorf("a spec may have at most %d bytes, or %d MiB with its graphs and its points; "+
	"write long axes as ranges", MaxBytes, MaxBytesWithGraphs>>20)

// CheckSize returns ErrTooLarge or nil.
func CheckSize(text []byte) error {
	if len(text) <= MaxBytes {
		return nil
	}
	if len(text) > MaxBytesWithGraphs {
		return ErrTooLarge
	}
	_, graphBytes, err := jsondoc.ParseExcept(text, maxValues, isLongList)
	if _, wrong := errors.AsType[*jsondoc.SyntaxError](err); wrong && bytes.Contains(text, []byte(`"links"`)) ||
		wrong && bytes.Contains(text, []byte(`"points"`)) {
		return nil // Read says where it is wrong
	}
	if bytes.IndexByte(text, 0) >= 0 { // UTF-16, in which the graphs took twice their bytes
		graphBytes *= 2
	}
	if len(text)-graphBytes > MaxBytes {
		return ErrTooLarge
	}
	return nil
}
