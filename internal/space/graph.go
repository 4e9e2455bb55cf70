package space

import "slices"

// Lists holds a list of agents for each agent, one after the other.
type Lists struct {
	First  []int32 // where each agent's list starts in Others, and then where the last one ends
	Others []int32
}

// Of returns an agent's list.
func (l *Lists) Of(agent int) []int32 { return l.Others[l.First[agent]:l.First[agent+1]] }

// Count is the length of an agent's list.
func (l *Lists) Count(agent int) int { return int(l.First[agent+1] - l.First[agent]) }

// Graph is a fixed set of links.
type Graph struct {
	Hears     Lists // each agent's neighbours
	HeardBy   Lists // those whose neighbour it is: the same lists, unless the graph is directed
	Directed  bool
	MaxDegree int
}

// Agents is their number.
func (g *Graph) Agents() int { return len(g.Hears.First) - 1 }

func (g *Graph) meanDegree() float64 { return float64(len(g.Hears.Others)) / float64(g.Agents()) }

// link makes the graph that of the given links, in the memory that it has. ends holds the two ends of each link in
// turn. If they are directed, the second hears the first.
func (g *Graph) link(agents int, ends []int32, directed bool) {
	if g.Directed = directed; directed {
		g.HeardBy.fill(agents, ends, 0, 2)
		g.Hears.fill(agents, ends, 1, 2)
	} else {
		g.Hears.fill(agents, ends, 0, 1)
		g.HeardBy = g.Hears
	}
	g.MaxDegree = 0
	for agent := range agents {
		g.MaxDegree = max(g.MaxDegree, g.Hears.Count(agent))
	}
}

// fill gives the agents at ends[start], ends[start+step], … the other ends of their links, by a counting sort.
func (l *Lists) fill(agents int, ends []int32, start, step int) {
	first := resized(l.First, agents+2)
	clear(first)
	for end := start; end < len(ends); end += step {
		first[ends[end]+2]++
	}
	for agent := range agents {
		first[agent+2] += first[agent+1]
	}
	// first[a+1] is now the start of a's list, and moves to its end as the list is written.
	others := resized(l.Others, len(ends)/step)
	for end := start; end < len(ends); end += step {
		next := &first[ends[end]+1]
		others[*next] = ends[end^1]
		*next++
	}
	l.First, l.Others = first[:agents+1], others
}

// resized returns a slice of a length, in the old one's memory if that is large enough. Its contents are arbitrary.
func resized[T any](old []T, length int) []T { return slices.Grow(old[:0], length)[:length] }

// eachLink visits every link once. If it is directed, b hears a.
func (g *Graph) eachLink(visit func(a, b int)) {
	for a := range g.Agents() {
		for _, b := range g.HeardBy.Of(a) {
			if g.Directed || a < int(b) {
				visit(a, int(b))
			}
		}
	}
}
