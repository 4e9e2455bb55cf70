package spec

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/lib/graphfile"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// linkKeys are those of a space that give the user's own graph.
var linkKeys = []string{"links", "agents", "directed", "digest"}

const (
	// maxInlineBytes is the most text of a graph that a stored spec holds. A larger one is named by its digest.
	maxInlineBytes = 16 << 10
	// maxLinkValues leaves room for a link's attributes, as networkx lists them.
	maxLinkValues = 1000
)

// ownGraphs is the graphs of one spec. They are read once, though the spec may be read twice.
type ownGraphs struct {
	library       Library // may be nil
	failure       error   // of the library
	byPointer     map[string]*ownGraph
	all           []*Graph
	links, agents int // of all
}

// ownGraph is a graph as one space gives it.
type ownGraph struct {
	*Graph
	written object
	notes   []string
}

// readLinks reads the user's own graph. Agents are numbered in the order of their names, so that the order in which
// they and the links are given changes nothing.
func (s *Spec) readLinks(n node) {
	own := n.graphs.byPointer[n.pointer]
	if own == nil {
		if n.key("digest").given() {
			own = readDigest(n)
		} else {
			own = readLists(n)
		}
		if own == nil || !n.graphs.add(n, own) {
			return
		}
	}
	s.space.Given, s.space.written = own.given, append(s.space.written, own.written...)
	s.space.names = placedAgents(n.key("place"), own.given.Names)
	s.Notes = append(s.Notes, own.notes...)
	if own.isolated > 0 || own.largest < own.given.Agents() {
		s.Notes = append(s.Notes, fmt.Sprintf("Of the %d agents, the largest component has %d. Hearing nobody: %d.",
			own.given.Agents(), own.largest, own.isolated))
	}
}

// add reports whether the spec's graphs are still within their limits.
func (g *ownGraphs) add(n node, own *ownGraph) bool {
	if g.byPointer == nil {
		g.byPointer = map[string]*ownGraph{}
	}
	g.byPointer[n.pointer] = own
	if same := slices.IndexFunc(g.all, func(other *Graph) bool { return other.Digest == own.Digest }); same >= 0 &&
		own.Digest != "" {
		own.Graph = g.all[same]
		return true
	}
	g.all = append(g.all, own.Graph)
	g.links, g.agents = g.links+own.given.Links(), g.agents+own.given.Agents()
	if g.links > graphfile.MaxLinks || g.agents > graphfile.MaxAgents {
		n.fault("brings the spec's graphs to %d links and %d agents, and the limits are %d and %d; run them apart",
			g.links, g.agents, graphfile.MaxLinks, graphfile.MaxAgents)
		return false
	}
	return true
}

// readDigest finds a graph that has been stored.
func readDigest(n node) *ownGraph {
	digest := n.key("digest")
	switch {
	case n.key("links").given() || n.key("agents").given():
		digest.fault(`names a stored graph with all its links and agents; remove it, or remove "links" and "agents"`)
		return nil
	case !digest.expect(jsondoc.String):
		return nil
	case !graphfile.IsDigest(digest.Text):
		digest.fault("must be 64 hexadecimal digits, as the spec of a stored sweep has them")
		return nil
	}
	var graph *Graph
	if n.graphs.library != nil {
		var err error
		if graph, err = n.graphs.library(digest.Text); err != nil {
			n.graphs.failure = err
		}
	}
	if graph == nil || graph.given == nil {
		digest.fault(`names a graph that is not stored here; a server keeps one only while a sweep uses it. Give its `+
			`"links" again, or its file with --graph. A server that has it gives it at /v1/graphs/%s`, digest.Text)
		return nil
	}
	if directed := graph.given.Directed(); n.key("directed").flagOr(directed) != directed {
		n.key("directed").fault(`is %v in the stored graph; to change it, give the "links" again`, directed)
	}
	return &ownGraph{Graph: graph, written: digestJSON(graph)}
}

func digestJSON(graph *Graph) (written object) {
	written.add("digest", encode(graph.Digest))
	return written
}

// linkReader reads the lists of a graph. It holds one item at a time, as they may have millions.
type linkReader struct {
	graphfile.Builder
	listed   bool // "agents" has them all
	weighted int  // links with a third element
	bytes    int  // of the lists as they would be stored, counted until they are too many
}

func readLists(n node) *ownGraph {
	faultsBefore := len(n.faults)
	var r linkReader
	var own ownGraph
	links, agents := n.key("links"), n.key("agents")
	switch r.listed = agents.given(); {
	case agents.is(jsondoc.Array):
		own.written.add("agents", r.readList(agents, r.readAgent))
	case r.listed:
		r.readCount(agents)
		own.written.add("agents", agents.Text)
	}
	r.listed = r.listed && len(n.faults) == faultsBefore // or else each link would repeat that fault
	if links.is(jsondoc.String) {
		links.fault("must be a list of links. Only the command line takes a file's name, as a server opens no file; " +
			"use waggle run, with --server for a server, or in Python pass the graph")
	} else if links.expect(jsondoc.Array) {
		own.written.add("links", r.readList(links, r.readLink))
	}
	directed := n.key("directed").flagOr(false)
	if len(n.faults) == faultsBefore && r.Agents() < 2 {
		links.fault("must join at least two agents")
	}
	if len(n.faults) > faultsBefore {
		return nil
	}
	graph, dropped := r.Graph(directed)
	own.notes = r.notes(dropped)
	if r.bytes > maxInlineBytes {
		own.Graph = newGraph(graph, graph.Encode())
		own.written = digestJSON(own.Graph)
		return &own
	}
	if own.Graph = newGraph(graph, nil); directed {
		own.written.add("directed", "true")
	}
	return &own
}

// readList returns the list as it is stored, if the graph is small enough for that.
func (r *linkReader) readList(list node, read func(*jsondoc.Value) error) string {
	const mostFaults = 5 // a long list is likely to repeat its mistake
	var written []string
	index, faults := 0, 0
	for value, err := range list.Each(maxLinkValues) {
		if err != nil {
			err = errors.New("is far too large for one link or agent; is there a pair of brackets too many?")
		} else if err = read(value); err == nil && r.bytes <= maxInlineBytes {
			written = append(written, compact(node{Value: value}))
			r.bytes += len(written[len(written)-1]) + len(",")
		}
		if errors.Is(err, graphfile.ErrTooManyLinks) || errors.Is(err, graphfile.ErrTooManyAgents) {
			list.fault("is too long: %v", err)
			break
		} else if err != nil {
			list.key(strconv.Itoa(index)).fault("%v", err)
			if faults++; faults == mostFaults {
				break
			}
		}
		index++
	}
	return "[" + strings.Join(written, ",") + "]"
}

func (r *linkReader) readAgent(agent *jsondoc.Value) error {
	name, err := nameOf(agent)
	if err != nil {
		return err
	}
	if r.Has(name) {
		return fmt.Errorf("repeats the agent %.40q", name)
	}
	_, err = r.Agent(name)
	return err
}

// readCount reads the number of the agents, who then count from 0.
func (r *linkReader) readCount(n node) {
	if count := n.number(model.Parameter{Min: 2, Max: graphfile.MaxAgents, Integer: true}); !math.IsNaN(count) {
		for agent := range int(count) {
			_, _ = r.Agent(strconv.Itoa(agent)) // within the limit, a number is always a good name
		}
	}
}

func (r *linkReader) readLink(link *jsondoc.Value) error {
	if link.Kind != jsondoc.Array || len(link.Items) < 2 || len(link.Items) > 3 {
		return errors.New(`must be two agents, such as [0, 1] or ["ann", "bo"]`)
	}
	var ends [2]string
	for i := range ends {
		var err error
		if ends[i], err = nameOf(link.Items[i]); err != nil {
			return fmt.Errorf("each end %w", err)
		}
		if r.listed && !r.Has(ends[i]) {
			return fmt.Errorf(`names %.40q, who is not under "agents"; list every agent there`, ends[i])
		}
	}
	if len(link.Items) == 3 {
		if third := link.Items[2]; third.Kind != jsondoc.Null && (third.Kind != jsondoc.Object || len(third.Items) > 0) {
			r.weighted++
		}
	}
	return r.Link(ends[0], ends[1])
}

func (r *linkReader) notes(dropped graphfile.Dropped) (notes []string) {
	if r.weighted > 0 {
		notes = append(notes, fmt.Sprintf(
			"Weights are not used, and every link counts the same. Links whose third element is left out: %d.", r.weighted))
	}
	if dropped.Repeated > 0 {
		notes = append(notes, fmt.Sprintf("Repeated links count once. Left out: %d.", dropped.Repeated))
	}
	if dropped.Loops > 0 {
		notes = append(notes, fmt.Sprintf("A link from an agent to itself is dropped. Left out: %d.", dropped.Loops))
	}
	return notes
}

// placedAgents gives the numbers of the agents that a place lists, if the graph has them.
func placedAgents(place node, names []string) map[string]int32 {
	numbers := map[string]int32{}
	for _, state := range place.givenKeys() {
		for _, agent := range place.key(state).Items {
			name, _ := nameOf(agent)
			if number, found := graphfile.Find(names, name); found {
				numbers[name] = int32(number)
			}
		}
	}
	return numbers
}

// nameOf takes 7, 7.0 and "7" for the same agent.
func nameOf(agent *jsondoc.Value) (string, error) {
	if agent.Kind == jsondoc.Number {
		return graphfile.NameOfNumber(agent.Text), nil
	}
	if agent.Kind != jsondoc.String {
		return "", fmt.Errorf("must be an agent's number or name, not %s", agent.Kind)
	}
	return agent.Text, nil
}

// agentName is nameOf for a node, which records the fault.
func agentName(n node) (name string, ok bool) {
	name, err := nameOf(n.Value)
	if err != nil {
		n.fault("%v", err)
	}
	return name, err == nil
}
