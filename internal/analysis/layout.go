package analysis

import (
	"cmp"
	"math"
	"slices"

	"waggle/internal/space"
)

// Past these sizes no drawing of a graph shows its links, and its layout would take many seconds.
const (
	maxStressAgents = 30_000
	maxStressLinks  = 500_000
)

const manyAgents = 10_000

// IsOnCircle reports whether the agents of a space are laid out around the unit circle, in their order.
func IsOnCircle(s *space.Space) bool {
	return s.Type == space.Complete || s.Type == space.Ring || s.Type == space.SmallWorld
}

// layOut gives the agents of a graph places within -1 and 1, which depend on nothing but the graph.
func layOut(w *space.World) []Place {
	places := make([]Place, w.Agents)
	if IsOnCircle(w.Space) {
		for agent := range places {
			places[agent].X, places[agent].Y = math.Sincos(2 * math.Pi * float64(agent) / float64(w.Agents))
		}
		return places
	}
	search := newSearch(w.Graph)
	components, links := search.components(), int(ExpectedLinks(w.Space))
	// In a large graph where all agents are a few hops apart, the few pivots would give it a shape that it has not.
	depth := float64(search.hops[components[0][len(components[0])-1]])
	isShapeless := w.Agents > manyAgents && links > 2*manyAgents && depth < 2*math.Log(float64(w.Agents))
	if isShapeless || w.Agents > maxStressAgents || links > maxStressLinks {
		spiral(places, slices.Concat(components...))
	} else {
		for _, members := range components {
			minimizeStress(search, places, members, affordablePivots(w.Agents, links))
		}
		pack(places, components)
	}
	fit(places, slices.Concat(components...), 1, func(p Place) float64 { return max(math.Abs(p.X), math.Abs(p.Y)) })
	return places
}

// search walks a graph breadth first, along its links in both directions.
type search struct {
	graph *space.Graph
	hops  []int32 // from the start of the latest walk that reached the agent, or -1
}

func newSearch(g *space.Graph) *search {
	return &search{graph: g, hops: slices.Repeat([]int32{-1}, g.Agents())}
}

// neighbours gives those that an agent hears and, if they are others, those that hear it.
func (s *search) neighbours(agent int32) [2][]int32 {
	if s.graph.Directed {
		return [2][]int32{s.graph.Hears.Of(int(agent)), s.graph.HeardBy.Of(int(agent))}
	}
	return [2][]int32{s.graph.Hears.Of(int(agent))}
}

// walk sets the hops of the agents that have none and can be reached from one, and lists them, the nearest first.
func (s *search) walk(start int32) []int32 {
	s.hops[start] = 0
	reached := []int32{start}
	for i := 0; i < len(reached); i++ {
		for _, others := range s.neighbours(reached[i]) {
			for _, other := range others {
				if s.hops[other] < 0 {
					s.hops[other] = s.hops[reached[i]] + 1
					reached = append(reached, other)
				}
			}
		}
	}
	return reached
}

// components lists the largest first. The one with the greatest hub starts from it.
func (s *search) components() [][]int32 {
	hub := 0
	for agent := range s.hops {
		if s.graph.Hears.Count(agent) > s.graph.Hears.Count(hub) {
			hub = agent
		}
	}
	all := [][]int32{s.walk(int32(hub))}
	for agent := range s.hops {
		if s.hops[agent] < 0 {
			all = append(all, s.walk(int32(agent)))
		}
	}
	slices.SortStableFunc(all, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	return all
}

// spiral fills a disc evenly from its centre, as a sunflower does with its seeds.
func spiral(places []Place, order []int32) {
	for i, agent := range order {
		sin, cos := math.Sincos(float64(i) * 2 * math.Pi / (math.Phi * math.Phi))
		places[agent] = Place{X: math.Sqrt(float64(i)) * cos, Y: math.Sqrt(float64(i)) * sin}
	}
}

// fit centres some agents on the origin, and scales them until the farthest is at a distance by some norm.
func fit(places []Place, members []int32, distance float64, norm func(Place) float64) {
	low, high := places[members[0]], places[members[0]]
	for _, agent := range members {
		p := places[agent]
		low, high = Place{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, Place{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
	}
	farthest := math.SmallestNonzeroFloat64
	for _, agent := range members {
		p := &places[agent]
		p.X, p.Y = p.X-(low.X+high.X)/2, p.Y-(low.Y+high.Y)/2
		farthest = max(farthest, norm(*p))
	}
	for _, agent := range members {
		p := &places[agent]
		p.X, p.Y = p.X/farthest*distance, p.Y/farthest*distance
	}
}

// pack gives each component a disc with an area for each of its agents. The largest is in the middle, and the others
// stand in rings around it, so isolated agents are outermost.
func pack(places []Place, components [][]int32) {
	const gap = 0.4
	radius := func(members []int32) float64 { return math.Sqrt(float64(len(members))) - 1 + gap }
	for _, members := range components {
		fit(places, members, radius(members)-gap, func(p Place) float64 { return math.Hypot(p.X, p.Y) })
	}
	inner := radius(components[0]) + gap
	for rest := components[1:]; len(rest) > 0; {
		ring := inner + radius(rest[0])
		angleOf := func(members []int32) float64 { return 2 * math.Asin(radius(members)/ring) }
		count, taken := 0, 0.0
		for ; count < len(rest) && taken+angleOf(rest[count]) <= 2*math.Pi; count++ {
			taken += angleOf(rest[count])
		}
		angle := math.Pi / 4 // a corner of the picture has the most room
		for i, members := range rest[:count] {
			if i > 0 {
				angle += (angleOf(rest[i-1]) + angleOf(members)) * math.Pi / taken
			}
			sin, cos := math.Sincos(angle)
			for _, agent := range members {
				places[agent].X += ring * cos
				places[agent].Y += ring * sin
			}
		}
		inner, rest = ring+radius(rest[0]), rest[count:]
	}
}
