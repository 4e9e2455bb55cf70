package space

import (
	"math"

	"waggle/internal/lib/random"
)

// A small swarm can leave no gap for its last agents by bad luck. The placing then starts over, a few times.
const (
	placingTries = 100_000 // for one agent
	placings     = 20
)

// scatter places the agents one by one, uniformly, none nearer than the spacing to an earlier one. It reports false
// if it found no room.
func (f *Floor) scatter(source *random.Source) bool {
	point := pointInSquare
	if f.shape == Disc {
		point = pointInDisc
	}
	for range placings {
		taken, agent := f.newTakenSquares(), 0
		for tries := 0; agent < len(f.legs) && tries < placingTries; tries++ {
			if x, y := point(source); taken.claim(agent, x, y) {
				f.legs[agent] = leg{x: x, y: y, until: math.Inf(1)}
				agent, tries = agent+1, 0
			}
		}
		if agent == len(f.legs) {
			return true
		}
	}
	return false
}

// takenSquares finds the agents that are near a point while they are being placed. Its squares are at least as wide as
// the spacing, and each has a linked list of its agents, which are counted from 1 there so that 0 ends a list.
type takenSquares struct {
	*Floor
	squares      grid
	last, before []int32 // by square, and by agent
}

func (f *Floor) newTakenSquares() takenSquares {
	if f.spacing == 0 {
		return takenSquares{Floor: f}
	}
	side := max(1, int(min(1/f.spacing, math.Sqrt(float64(len(f.legs))))))
	return takenSquares{Floor: f, squares: grid{side: side}, last: make([]int32, side*side), before: make([]int32, len(f.legs))}
}

// claim reports whether a point is free, and if so notes that the agent is there.
func (t *takenSquares) claim(agent int, x, y float64) bool {
	if t.spacing == 0 {
		return true
	}
	side, row, column := t.squares.side, t.squares.line(y), t.squares.line(x)
	for i := range 9 {
		square := (row+i/3-1+side)%side*side + (column+i%3-1+side)%side
		for other := t.last[square]; other != 0; other = t.before[other-1] {
			if l := &t.legs[other-1]; t.squaredDistance(l.x-x, l.y-y) < t.spacing*t.spacing {
				return false
			}
		}
	}
	t.before[agent], t.last[row*side+column] = t.last[row*side+column], int32(agent+1)
	return true
}
