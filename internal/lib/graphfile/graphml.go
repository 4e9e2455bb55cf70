package graphfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// graphML reads a document as a stream of elements.
type graphML struct {
	*reading
	decoder *xml.Decoder

	keys        map[string]string // the names of attributes, by their ids
	graphs      int
	edgeDefault Direction
	inEdge      bool
	node        int32            // the latest
	nodes       map[string]bool  // the ids of those that were declared
	nodeNames   map[int32]string // their attribute "name"
	unused      []string         // the attributes of edges
}

func (r *reading) readGraphML(text string) error {
	g := graphML{
		reading: r, decoder: xml.NewDecoder(strings.NewReader(text)),
		keys: map[string]string{}, nodes: map[string]bool{}, nodeNames: map[int32]string{},
	}
	// The text is UTF-8 by now, whatever it declares.
	g.decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	for isRoot := true; ; {
		token, err := g.decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return fmt.Errorf("it is not whole GraphML: %w", err)
		}
		element, starts := token.(xml.StartElement)
		if !starts {
			continue
		}
		if isRoot && element.Name.Local != "graphml" {
			return fmt.Errorf("it is XML with <%.40s>, and not GraphML; save the graph as GraphML or CSV", element.Name.Local)
		}
		isRoot = false
		if err := g.read(element); err != nil {
			line, _ := g.decoder.InputPos()
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	if undeclared := r.Agents() - len(g.nodes); undeclared > 0 && len(g.nodes) > 0 {
		r.note("agents that edges name, but that are not among the nodes (%d), are added", undeclared)
	}
	r.noteUnusedData(g.unused)
	g.useNames()
	return nil
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

func (g *graphML) read(element xml.StartElement) (err error) {
	switch element.Name.Local {
	case "key":
		g.keys[attribute(element, "id")] = attribute(element, "attr.name")
	case "graph":
		if g.graphs++; g.graphs > 1 {
			return errors.New("a second graph starts here, beside or inside the first; save one graph, with no groups")
		}
		g.edgeDefault, err = direction(element, "edgedefault", "directed", "undirected")
		g.declaredDirected = g.edgeDefault == Directed
	case "node":
		g.node, err = g.Agent(attribute(element, "id"))
		if g.inEdge = false; err == nil {
			g.nodes[g.names[g.node]] = true
		}
	case "edge":
		g.inEdge = true
		declared, err := direction(element, "directed", "true 1", "false 0")
		if err != nil {
			return err
		}
		return g.link(attribute(element, "source"), attribute(element, "target"), cmp.Or(declared, g.edgeDefault))
	case "hyperedge":
		return errors.New("a hyperedge joins any number of agents, and a link two; write it as edges")
	case "data":
		return g.readData(element)
	}
	return err
}

// direction reads an attribute, given the words for each of its two meanings.
func direction(element xml.StartElement, name, oneWay, bothWays string) (Direction, error) {
	switch value := strings.ToLower(attribute(element, name)); {
	case value == "":
		return AsInFile, nil
	case slices.Contains(strings.Fields(oneWay), value):
		return Directed, nil
	case slices.Contains(strings.Fields(bothWays), value):
		return Undirected, nil
	default:
		return AsInFile, fmt.Errorf("%s must be %s or %s, not %.40q",
			name, strings.Fields(oneWay)[0], strings.Fields(bothWays)[0], value)
	}
}

func (g *graphML) readData(element xml.StartElement) error {
	key := attribute(element, "key")
	name := cmp.Or(g.keys[key], key)
	if g.inEdge {
		const enough = 20
		if listed := fmt.Sprintf("%.40q", name); len(g.unused) < enough && !slices.Contains(g.unused, listed) {
			g.unused = append(g.unused, listed)
		}
	} else if name == "name" && len(g.nodes) > 0 {
		var text string
		err := g.decoder.DecodeElement(&text, &element)
		g.nodeNames[g.node] = strings.TrimSpace(text)
		return err
	}
	return g.decoder.Skip() // it may hold any XML
}

var numberedByIgraph = regexp.MustCompile(`^n\d+$`)

// useNames gives agents the names that igraph keeps in an attribute, since its ids only count the nodes.
func (g *graphML) useNames() {
	isUsersOwn := func(id string) bool { return !numberedByIgraph.MatchString(id) }
	if len(g.nodeNames) == 0 || slices.ContainsFunc(g.names, isUsersOwn) {
		return
	}
	var renamed Builder
	for node := range int32(g.Agents()) {
		if number, err := renamed.Agent(g.nodeNames[node]); err != nil || number != node {
			g.note(`agents are named by their ids, such as %s, as not every node has a usable "name" of its own`, g.names[0])
			return
		}
	}
	g.names, g.numbers = renamed.names, renamed.numbers
}
