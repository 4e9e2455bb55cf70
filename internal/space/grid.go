package space

import (
	"math"
	"math/bits"
)

// grid cuts a floor into squares, so that a search for neighbours looks at the nine around an agent and not at all
// agents. It notes where each agent was when it was sorted. Until the grid's lifetime is over, none has moved farther
// from there than a margin, so a neighbour now was within the range plus that margin then.
type grid struct {
	side       int // squares along each side: 1, or more than 3
	wraps      bool
	lifetime   float64
	until      float64 // the end of the present lifetime
	searchCost float64 // in agents looked at
	reach2     uint64  // the square of the range plus the margin, in the units of a spot

	noted  []spot  // by agent
	sorted []spot  // by square, row after row
	first  []int32 // where each square's spots start, and then where the last one's end
}

// spot is where an agent was. A torus is 2³² units wide, so that the difference of two coordinates wraps around to the
// shortest way by itself. A floor with walls is half as wide, so that it never does.
type spot struct {
	x, y          int32
	agent, square int32
}

// newGrid chooses the side at which searching and sorting together take least. With n agents, a search looks at
// 9·n/side² of them. A sorting handles all n, and is shared by the n·lookingRate·lifetime searches that follow it.
func newGrid(agents int, reach, speed, lookingRate float64, wraps bool) grid {
	const sortingCost = 6 // of one agent, in candidates looked at
	const safety = 1e-8   // for rounding
	n := float64(agents)
	g := grid{side: 1, wraps: wraps, lifetime: math.Inf(1), searchCost: 3 * n}
	// With no grid, each agent needs the closer look, which costs about three times the first.
	for side := 4; side*side <= 2*agents; side += 1 + side/16 {
		margin := 1/float64(side) - reach - safety
		lifetime := margin / speed
		closer := float64(3 * math.Pi * n * squared(reach+float64(margin*float64(oneIf(speed > 0))), 0))
		cost := 9*n/float64(side*side) + closer + sortingCost/float64(lookingRate*lifetime)
		if margin > 0 && cost < g.searchCost {
			g.searchCost, g.side, g.lifetime = cost, side, lifetime
		}
	}
	if speed > 0 {
		reach = 1 / float64(g.side)
	}
	g.reach2 = math.MaxUint64
	if g.side > 1 {
		g.reach2 = uint64(squared((reach+safety)*g.unit(), 0))
	}
	return g
}

func (g *grid) unit() float64 {
	if g.wraps {
		return 1 << 32
	}
	return 1 << 30
}

// line is the row or the column of a coordinate.
func (g *grid) line(x float64) int { return min(max(int((x+wall)*float64(g.side)), 0), g.side-1) }

func (g *grid) spotAt(x, y float64) spot {
	return spot{x: int32(int64(x * g.unit())), y: int32(int64(y * g.unit())), square: int32(g.line(y)*g.side + g.line(x))}
}

func (g *grid) note(agent int, x, y float64) {
	g.noted[agent] = g.spotAt(x, y)
	g.noted[agent].agent = int32(agent)
}

// sort orders the spots that were noted by their squares, by counting.
func (g *grid) sort() {
	squares := g.side * g.side
	first := resized(g.first, squares+2)
	clear(first)
	for _, s := range g.noted {
		first[s.square+2]++
	}
	for square := range squares {
		first[square+2] += first[square+1]
	}
	g.sorted = resized(g.sorted, len(g.noted))
	for _, s := range g.noted {
		g.sorted[first[s.square+1]] = s
		first[s.square+1]++
	}
	g.first = first[:squares+1]
}

// span is a run of sorted spots.
type span struct{ start, end int32 }

// around gives the spots of the nine squares around one, and returns how many spans they fill.
func (g *grid) around(row, column int, spans *[6]span) (count int) {
	side := g.side
	if side == 1 {
		spans[0] = span{0, int32(len(g.sorted))}
		return 1
	}
	for r := row - 1; r <= row+1; r++ {
		start := r * side
		if r < 0 || r == side {
			if !g.wraps {
				continue
			}
			start = oneIf(r < 0) * (side - 1) * side
		}
		spans[count] = span{g.first[start+max(column-1, 0)], g.first[start+min(column+2, side)]}
		if count++; g.wraps && (column == 0 || column == side-1) {
			opposite := start + side - 1 - column
			spans[count] = span{g.first[opposite], g.first[opposite+1]}
			count++
		}
	}
	return count
}

// maybeNear appends the agents that may be within range of a point.
func (g *grid) maybeNear(x, y float64, agents []int32) []int32 {
	var spans [6]span
	centre := g.spotAt(x, y)
	for _, s := range spans[:g.around(g.line(y), g.line(x), &spans)] {
		for ; s.start < s.end; s.start += 64 {
			spots := g.sorted[s.start:min(s.end, s.start+64)]
			for near := centre.within(g.reach2, spots); near != 0; near &= near - 1 {
				agents = append(agents, spots[len(spots)-1-bits.TrailingZeros64(near)].agent)
			}
		}
	}
	return agents
}

// within has a bit for each of up to 64 spots that is no farther than √reach2. The last spot's is the lowest.
func (s spot) within(reach2 uint64, spots []spot) (near uint64) {
	for i := range spots {
		dx, dy := int64(spots[i].x-s.x), int64(spots[i].y-s.y)
		near = near<<1 + uint64(oneIf(uint64(dx*dx+dy*dy) <= reach2))
	}
	return near
}

// mostAround is the most agents in the nine squares around any one.
func (g *grid) mostAround() (most int) {
	var spans [6]span
	for square := range g.side * g.side {
		agents := 0
		for _, s := range spans[:g.around(square/g.side, square%g.side, &spans)] {
			agents += int(s.end - s.start)
		}
		most = max(most, agents)
	}
	return most
}
