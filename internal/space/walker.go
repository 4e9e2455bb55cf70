package space

import (
	"math"

	"waggle/internal/lib/random"
)

// A walker's path is a chain of straight legs, each of which ends at a turn or at a wall. A position is computed from
// the start of its leg, so it does not depend on when or how often it is asked for.
//
// Lengths here are in units of the arena's size, from its centre. Products are wrapped in float64(), which keeps
// some CPUs from fusing them with a sum and rounding differently.

// leg is the part of an agent's path that it is on.
type leg struct {
	x, y, vx, vy float64 // at its start
	since, until float64
}

func (l *leg) at(t float64) (x, y float64) {
	return l.x + float64(l.vx*(t-l.since)), l.y + float64(l.vy*(t-l.since))
}

// walker is what an agent needs at the end of a leg only.
type walker struct {
	source random.Source // its own, so that its path depends on no other agent's
	turnAt float64
}

// wall is the distance of the walls from the centre.
const wall = 0.5

// wrapped moves a coordinate on a torus to within ±½. Adding 1.5·2⁵² leaves no bits for a fraction, and so rounds.
func wrapped(x float64) float64 {
	const rounder = 0x1.8p52
	return x - (x + rounder - rounder)
}

func squared(x, y float64) float64 { return float64(x*x) + float64(y*y) }

// pointInSquare is uniform within the walls of a square.
func pointInSquare(source *random.Source) (x, y float64) {
	return source.Uniform() - wall, source.Uniform() - wall
}

// pointInDisc is uniform within the wall of a disc, and is not its centre.
func pointInDisc(source *random.Source) (x, y float64) {
	for {
		if x, y = pointInSquare(source); squared(x, y) <= wall*wall && squared(x, y) > 0 {
			return x, y
		}
	}
}

// turn gives an agent a uniform heading at the start of its leg, and the time of its next turn.
func (f *Floor) turn(l *leg, w *walker) {
	x, y := pointInDisc(&w.source)
	scale := f.speed / math.Sqrt(squared(x, y))
	l.vx, l.vy = x*scale, y*scale
	w.turnAt = l.since + w.source.Exponential()/f.turning
}

// walk takes an agent to the leg that it is on at time t.
func (f *Floor) walk(agent int, t float64) {
	for l, w := &f.legs[agent], &f.walkers[agent]; l.until <= t; {
		l.x, l.y = l.at(l.until)
		l.since = l.until
		if f.shape == Torus {
			l.x, l.y = wrapped(l.x), wrapped(l.y)
		}
		if l.since >= w.turnAt {
			f.turn(l, w)
		} else {
			f.reflect(l)
		}
		f.plan(l, w)
		f.Legs++
	}
}

// plan finds the end of a leg. It lies after the start, however little, so that a walk always gets on.
func (f *Floor) plan(l *leg, w *walker) {
	l.until = min(w.turnAt, l.since+f.timeToWall(l))
	if l.until <= l.since {
		l.until = math.Nextafter(l.since, math.Inf(1))
	}
}

func (f *Floor) timeToWall(l *leg) float64 {
	switch f.shape {
	case Square:
		return min(timeToSide(l.x, l.vx), timeToSide(l.y, l.vy))
	case Disc:
		// The positive root s of |p + v·s|² = wall². A path that grazes the wall would have chords without end, so
		// the shortest is a millionth of the disc, which leaves it by 10⁻¹².
		const shortestChord = 1e-6
		outwards, speed2 := float64(l.x*l.vx)+float64(l.y*l.vy), squared(l.vx, l.vy)
		room := max(0, wall*wall-squared(l.x, l.y))
		return max((math.Sqrt(float64(outwards*outwards)+float64(speed2*room))-outwards)/speed2, shortestChord/f.speed)
	}
	return math.Inf(1)
}

func timeToSide(x, v float64) float64 {
	if v == 0 {
		return math.Inf(1)
	}
	return (math.Copysign(wall, v) - x) / v
}

// reflect reverses the part of the velocity that points into the wall that the agent has reached.
func (f *Floor) reflect(l *leg) {
	switch {
	case f.shape == Disc:
		if outwards := float64(l.x*l.vx) + float64(l.y*l.vy); outwards > 0 {
			twice := 2 * outwards / squared(l.x, l.y)
			l.vx, l.vy = l.vx-float64(twice*l.x), l.vy-float64(twice*l.y)
		}
	case timeToSide(l.x, l.vx) <= timeToSide(l.y, l.vy):
		l.vx = -l.vx
	default:
		l.vy = -l.vy
	}
}
