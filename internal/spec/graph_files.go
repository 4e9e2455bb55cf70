package spec

import (
	"math"
	"strconv"

	"waggle/internal/lib/graphfile"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/space"
)

// parseToEdit reads a spec's text into a tree that can be changed and written again, however large its graphs are.
func parseToEdit(text []byte) (*jsondoc.Value, error) {
	root, _, err := jsondoc.ParseExcept(text, math.MaxInt, isGraphList)
	return root, err
}

// UseGraphFile makes a spec's space the graph in a file, for EmbedGraphFiles to read. Of the old space, only the
// places stay.
func UseGraphFile(text []byte, name string) ([]byte, error) {
	root, err := parseToEdit(text)
	if err != nil || root.Kind != jsondoc.Object {
		return text, err // without an error, Read says what is wrong
	}
	own := &jsondoc.Value{Kind: jsondoc.Object}
	own.Set("type", &jsondoc.Value{Kind: jsondoc.String, Text: string(space.OwnGraph)})
	own.Set("links", &jsondoc.Value{Kind: jsondoc.String, Text: name})
	if place := root.Get("space").Get("place"); place != nil {
		own.Set("place", place)
	}
	root.Set("space", own)
	return []byte(root.Format() + "\n"), nil
}

// EmbedGraphFiles puts a graph in place of each file's name that a spec has for "links". Nothing in this package opens
// a file. A text with no such name comes back as it is.
func EmbedGraphFiles(text []byte, read func(name string, d graphfile.Direction) (*graphfile.Graph, error)) ([]byte, error) {
	root, err := parseToEdit(text)
	if err != nil {
		return text, nil //nolint:nilerr // Read says what is wrong
	}
	changed := false
	for _, own := range spacesIn(root) {
		file := own.Get("links")
		if file == nil || file.Kind != jsondoc.String {
			continue
		}
		direction, directed := graphfile.AsInFile, node{Value: own.Get("directed")}
		if directed.is(jsondoc.Bool) {
			direction = map[string]graphfile.Direction{"true": graphfile.Directed, "false": graphfile.Undirected}[directed.Text]
		}
		graph, err := read(file.Text, direction)
		if err != nil {
			return nil, err
		}
		own.Set("links", jsondoc.LongList(graph.LinksJSON()))
		if !directed.given() {
			own.Set("directed", &jsondoc.Value{Kind: jsondoc.Bool, Text: strconv.FormatBool(graph.Directed)})
		}
		if changed = true; graph.Unlinked() == nil {
			continue
		}
		if (node{Value: own.Get("agents")}).given() {
			return nil, Refuse("", `both "agents" and %s give agents that have no link; list them in one place`, file.Text)
		}
		own.Set("agents", jsondoc.LongList(graph.AgentsJSON()))
	}
	if !changed {
		return text, nil
	}
	return []byte(root.Format() + "\n"), nil
}

// WithoutGraphs removes the links and agents from a spec's text, for a reader that has no use for them.
func WithoutGraphs(text []byte) []byte {
	root, err := parseToEdit(text)
	if err != nil {
		return text
	}
	for _, own := range spacesIn(root) {
		own.Delete("links")
		own.Delete("agents")
	}
	return []byte(root.Format())
}

// spacesIn finds the value of each key "space", at any depth.
func spacesIn(v *jsondoc.Value) (spaces []*jsondoc.Value) {
	if own := v.Get("space"); own != nil {
		spaces = append(spaces, own)
	}
	for _, item := range v.Items {
		spaces = append(spaces, spacesIn(item)...)
	}
	return spaces
}
