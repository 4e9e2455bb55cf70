package space

import "math"

// grid cuts a floor into squares, so that a search for neighbours looks at the nine around an agent and not at all
// agents. It orders the agents by where they were when it was sorted. Until the grid's lifetime is over, none has moved
// farther from there than a margin, so a neighbour now was within the range plus that margin then.
type grid struct {
	side       int // squares along each side: 1, or more than 3
	wraps      bool
	lifetime   float64
	until      float64 // the end of the present lifetime
	searchTime float64 // in nanoseconds, with its share of the sorting

	agents []int32 // by place: square after square, and row after row
	places []int32 // by agent
	first  []int32 // where each square's places start, and then where the last one's end
}

// newGrid chooses the side at which searching and sorting together take least. With n agents, a search looks at
// 9·n/side² of them, each for lookTime. A sorting handles all n, and is shared by the n·lookingRate·lifetime searches
// that follow it.
func (f *Floor) newGrid(lookingRate, lookTime float64) grid {
	const sortingTime, rowTime = 25, 20    // in nanoseconds, of one agent and of one row of squares
	const safety = trackError / wallsWidth // a search starts from a track
	n, longest := float64(f.agents), 0.99*f.horizon()
	withSide := func(side int, lifetime, searching float64) grid {
		searching += sortingTime / max(1/n, lookingRate*lifetime)
		return grid{side: side, wraps: f.shape == Torus, lifetime: lifetime, searchTime: searching}
	}
	best := withSide(1, longest, rowTime+float64(n*lookTime))
	for side := 4; side*side <= 2*f.agents; side += 1 + side/16 {
		margin := 1/float64(side) - f.reach - safety
		g := withSide(side, min(margin/f.speed, longest), 4*rowTime+9*n*lookTime/float64(side*side))
		if margin > 0 && g.searchTime < best.searchTime {
			best = g
		}
	}
	return best
}

// line is the row or the column of a coordinate.
func (g *grid) line(x float64) int { return min(max(int((x+wall)*float64(g.side)), 0), g.side-1) }

// sort orders the agents of a floor by their squares at a time, by counting.
func (g *grid) sort(f *Floor, t float64) {
	squares := g.side * g.side
	first := resized(g.first, squares+2)
	clear(first)
	g.agents, g.places = resized(g.agents, f.agents), resized(g.places, f.agents)
	for agent := range g.places {
		x, y := f.locate(agent, t)
		square := g.line(y)*g.side + g.line(x)
		g.places[agent] = int32(square)
		first[square+2]++
	}
	for square := range squares {
		first[square+2] += first[square+1]
	}
	for agent, square := range g.places {
		g.agents[first[square+1]], g.places[agent] = int32(agent), first[square+1]
		first[square+1]++
	}
	g.first, g.until = first[:squares+1], max(t+g.lifetime, math.Nextafter(t, math.Inf(1)))
}

// span is a run of places.
type span struct{ start, end int32 }

// around gives the places of the nine squares around one, and returns how many spans they fill. The side must not be 1.
func (g *grid) around(row, column int, spans *[6]span) (count int) {
	side := g.side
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

// mostAround is the most agents in the nine squares around any one.
func (g *grid) mostAround() (most int) {
	if g.side == 1 {
		return len(g.agents)
	}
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
