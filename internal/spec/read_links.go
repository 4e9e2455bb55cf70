package spec

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
	"waggle/internal/space"
)

// linkKeys are those of a space that give the user's own graph.
var linkKeys = []string{"links", "agents", "directed"}

// readLinks reads the user's own graph. Agents are numbered in the order of "agents", or else in that of their names,
// so that the order of the links changes nothing.
func (s *Spec) readLinks(n node) {
	faultsBefore := len(n.faults)
	var ends []string
	if links := n.key("links"); links.expect(jsondoc.Array) {
		for _, link := range links.items() {
			if !link.is(jsondoc.Array) || len(link.Items) != 2 {
				link.fault(`must be two agents, such as [0, 1] or ["ann", "bo"]`)
				continue
			}
			for _, end := range link.items() {
				name, _ := agentName(end)
				ends = append(ends, name)
			}
		}
		s.space.written.add("links", compact(links))
	}
	names := readAgentList(n.key("agents"), ends)
	if n.key("agents").given() {
		s.space.written.add("agents", compact(n.key("agents")))
	}
	s.space.names = make(map[string]int32, len(names))
	for i, name := range names {
		if _, repeated := s.space.names[name]; repeated {
			n.key("agents").item(i).fault("repeats the agent %.40q", name)
		}
		s.space.names[name] = int32(i)
	}
	directed := n.key("directed").flagOr(false)
	if len(n.faults) > faultsBefore {
		return
	}
	numbers := make([]int32, len(ends))
	for i, name := range ends {
		var listed bool
		if numbers[i], listed = s.space.names[name]; !listed {
			n.key("links").item(i/2).fault(`names %.40q, who is not under "agents"; list every agent there`, name)
			return
		}
	}
	if len(names) < 2 {
		n.key("links").fault("must join at least two agents")
		return
	}
	s.space.Given = space.NewGiven(names, numbers, directed)
	s.noteGraph()
}

func (s *Spec) noteGraph() {
	g := s.space.Given
	if g.Repeated > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Repeated links count once. Left out: %d.", g.Repeated))
	}
	if g.Loops > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("A link from an agent to itself is dropped. Left out: %d.", g.Loops))
	}
	if isolated, largest := g.Connectivity(); isolated > 0 || largest < g.Agents() {
		s.Notes = append(s.Notes, fmt.Sprintf("Of the %d agents, the largest component has %d. Hearing nobody: %d.",
			g.Agents(), largest, isolated))
	}
}

// readAgentList reads a list of agents, or their number. Without either, the agents are the ends of the links.
func readAgentList(n node, ends []string) (names []string) {
	switch {
	case n.is(jsondoc.Array):
		for _, item := range n.items() {
			name, _ := agentName(item)
			names = append(names, name)
		}
	case n.given():
		count := n.number(model.Parameter{Min: 2, Max: 1e7, Integer: true})
		for agent := 0.0; agent < count; agent++ {
			names = append(names, strconv.Itoa(int(agent)))
		}
	default:
		// Among whole numbers, the shorter is the smaller.
		byLength := func(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }
		names = slices.Compact(slices.SortedFunc(slices.Values(ends), byLength))
	}
	return names
}

// agentName takes 7, 7.0 and "7" for the same agent.
func agentName(n node) (name string, ok bool) {
	switch {
	case n.is(jsondoc.String):
		return n.Text, true
	case !n.is(jsondoc.Number):
		n.fault("must be an agent's number or name, not %s", n.Kind)
		return "", false
	case !strings.ContainsAny(n.Text, ".eE"): // which keeps every digit of a long one
		return n.Text, true
	}
	x, _ := strconv.ParseFloat(n.Text, 64)
	return strconv.FormatFloat(x, 'f', -1, 64), true
}
