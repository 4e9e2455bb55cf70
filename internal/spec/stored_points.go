package spec

import (
	"bytes"
	"math"

	"waggle/internal/lib/graphfile"
	"waggle/internal/lib/jsondoc"
)

// A stored spec is part of every answer about its sweep. So a long list of points is stored apart, as a large graph is,
// and the spec names it by its digest.

const (
	maxInlinePointBytes = 128 << 10
	storedPointsMark    = "points\n" // the JSON of the columns follows it
)

// keepPoints gives what a stored spec has for the JSON of its points.
func (g *ownGraphs) keepPoints(columns string) string {
	if len(columns) <= maxInlinePointBytes {
		return columns
	}
	encoded := []byte(storedPointsMark + columns)
	stored := &Graph{Digest: graphfile.Digest(encoded), Encoded: encoded}
	g.all = append(g.all, stored)
	return `{"digest":` + encode(stored.Digest) + "}"
}

// findPoints gives the columns that a digest names. They are nil after a fault.
func findPoints(n node) *jsondoc.Value {
	var stored *Graph
	if n.keys([]string{"digest"}, nil); n.graphs.library != nil {
		stored, n.graphs.failure = n.graphs.library(n.key("digest").Text)
	}
	if stored != nil && stored.given == nil {
		text := bytes.TrimPrefix(stored.Encoded, []byte(storedPointsMark))
		if columns, _, err := jsondoc.ParseExcept(text, math.MaxInt, func([]string) bool { return true }); err == nil {
			return columns
		}
	}
	n.key("digest").fault(`names no list of points that is stored here; give the points themselves. "waggle export ID" `+
		`saves a sweep's spec with them written out. A server that has them gives /v1/points/%.64s?format=csv, `+
		`which --points reads`, n.key("digest").Text)
	return nil
}
