package space

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"slices"
)

// Given is a user's own graph. It is never changed, so cells and goroutines share it.
type Given struct {
	// Names are the agents' names, by their number.
	Names []string
	// Repeated counts the links that were given again, and Loops those from an agent to itself. Both are left out.
	Repeated, Loops int

	graph     Graph
	structure [sha256.Size]byte // of the links between the agents' numbers
}

// NewGiven makes a graph of named agents. ends holds the numbers of the two ends of each link in turn. The order in
// which the links come changes nothing.
func NewGiven(names []string, ends []int32, directed bool) *Given {
	g := &Given{Names: names}
	links := make([]uint64, 0, len(ends)/2)
	for pair := range slices.Chunk(ends, 2) {
		switch a, b := pair[0], pair[1]; {
		case a == b:
			g.Loops++
		case directed:
			links = append(links, uint64(a)<<32|uint64(b))
		default:
			links = append(links, linkKey(a, b))
		}
	}
	slices.Sort(links)
	given := len(links)
	links = slices.Compact(links)
	g.Repeated = given - len(links)

	key := binary.AppendUvarint(make([]byte, 1, 8*len(links)+16), uint64(len(names)))
	if directed {
		key[0] = 1
	}
	kept := make([]int32, 0, 2*len(links))
	for _, link := range links {
		kept = append(kept, int32(link>>32), int32(link))
		key = binary.LittleEndian.AppendUint64(key, link)
	}
	g.graph.link(len(names), kept, directed)
	g.structure = sha256.Sum256(key)
	return g
}

// Agents is their number.
func (g *Given) Agents() int { return len(g.Names) }

// Directed reports whether a link is heard one way only.
func (g *Given) Directed() bool { return g.graph.Directed }

// Links is their number.
func (g *Given) Links() int {
	if g.Directed() {
		return len(g.graph.Hears.Others)
	}
	return len(g.graph.Hears.Others) / 2
}

// EachLink visits every link once. If it is directed, b hears a.
func (g *Given) EachLink(visit func(a, b int)) { g.graph.eachLink(visit) }

// Connectivity counts the agents that hear nobody, and those in the largest component.
func (g *Given) Connectivity() (isolated, largest int) {
	n := float64(g.Agents())
	w := NewWorld(&Space{Type: OwnGraph, Agents: g.Agents(), Given: g}, 0)
	s := w.Structure(0, make([]uint8, g.Agents()), []int{0})
	return int(math.Round(s.IsolatedShare * n)), int(math.Round(s.LargestComponent * n))
}
