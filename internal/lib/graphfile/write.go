package graphfile

import (
	"bufio"
	"encoding/json"
	"io"
	"slices"
	"strings"
)

// WriteJSON writes the graph as the value of a spec's key "space".
func (g *Graph) WriteJSON(w io.Writer) error {
	out := bufio.NewWriter(w) // which keeps the first error for Flush
	head := `{"type":"graph","directed":false,"agents":`
	if g.Directed {
		head = `{"type":"graph","directed":true,"agents":`
	}
	for _, part := range [][]byte{[]byte(head), g.AgentsJSON(), []byte(`,"links":`), g.LinksJSON(), []byte("}\n")} {
		_, _ = out.Write(part)
	}
	return out.Flush()
}

// AgentsJSON is the list of the agents' names.
func (g *Graph) AgentsJSON() []byte {
	list := []byte{'['}
	for i, name := range g.Names {
		if i > 0 {
			list = append(list, ',')
		}
		list = appendName(list, name)
	}
	return append(list, ']')
}

// LinksJSON is the list of the links, each a pair of names.
func (g *Graph) LinksJSON() []byte {
	size := len("[]")
	for _, agent := range g.Ends {
		size += len(g.Names[agent]) + len("[,")
	}
	list := append(make([]byte, 0, size), '[')
	for link := range slices.Chunk(g.Ends, 2) {
		if len(list) > 1 {
			list = append(list, ',')
		}
		list = appendName(append(list, '['), g.Names[link[0]])
		list = append(appendName(append(list, ','), g.Names[link[1]]), ']')
	}
	return append(list, ']')
}

func appendName(out []byte, name string) []byte {
	switch {
	case isWhole(name):
		return append(out, name...)
	case !strings.ContainsAny(name, `"\`): // a name has no control characters
		return append(append(append(out, '"'), name...), '"')
	}
	quoted, _ := json.Marshal(name) // a string cannot fail
	return append(out, quoted...)
}

// WriteCSV writes a row for each link, with Gephi's columns, and then one with no target for each agent with no link.
func (g *Graph) WriteCSV(w io.Writer) error {
	out := bufio.NewWriter(w) // which keeps the first error for Flush
	kind := ",Undirected\n"
	if g.Directed {
		kind = ",Directed\n"
	}
	row := func(source, target, end string) {
		for _, part := range [...]string{source, ",", target, end} {
			_, _ = out.WriteString(part)
		}
	}
	row("Source", "Target", ",Type\n")
	for link := range slices.Chunk(g.Ends, 2) {
		row(csvField(g.Names[link[0]]), csvField(g.Names[link[1]]), kind)
	}
	for _, name := range g.Unlinked() {
		row(csvField(name), "", kind)
	}
	return out.Flush()
}

// csvField quotes every name but a whole number. One that a spreadsheet would take for a formula gets a ' before it.
func csvField(name string) string {
	if isWhole(name) {
		return name
	}
	if looksLikeFormula(name) {
		name = "'" + name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}

// looksLikeFormula looks past any ' at the start, so that a reader can always take one off again.
func looksLikeFormula(name string) bool {
	name = strings.TrimLeft(name, "'")
	return name != "" && strings.IndexByte("=+-@", name[0]) >= 0
}
