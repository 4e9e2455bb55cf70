package analysis

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strconv"

	"waggle/internal/design"
	"waggle/internal/method/simulated"
	"waggle/internal/sim/mixed"
	"waggle/internal/sim/spatial"
	"waggle/internal/space"
	"waggle/internal/spec"
)

// Snapshots is one realization of a cell in space, at some times.
type Snapshots struct {
	Cell        design.Cell
	Realization int
	Times       []float64 // rising
	// All simulates it again, and stops after an error. Each snapshot holds only until the next.
	All iter.Seq2[Snapshot, error]
}

// Snapshot is a swarm at one time.
type Snapshot struct {
	Time   float64
	States []uint8 // by agent
	// Places are by agent. They are true positions in an arena and on a lattice. Any other graph is laid out within
	// -1 and 1, in the same way at all times.
	Places []Place

	world *space.World
}

// Place is a point of the plane.
type Place struct{ X, Y float64 }

// EachLink visits every pair of neighbours once. If the link is directed, b hears a.
func (s Snapshot) EachLink(visit func(a, b int)) { s.world.EachLink(s.Time, visit) }

// IsDirected reports whether the links of a space are heard one way only.
func IsDirected(s *space.Space) bool { return s.Given != nil && s.Given.Directed() }

// ExpectedLinks is about how many links a space has at one time.
func ExpectedLinks(s *space.Space) float64 {
	if s.Given != nil {
		return float64(s.Given.Links())
	}
	return float64(s.Agents) * s.MeanDegree() / 2
}

var errSeenEnough = errors.New("the reader of the snapshots has stopped")

// watch takes rising times that are within the run.
func watch(ctx context.Context, c design.Cell, realization int, times []float64) (*Snapshots, error) {
	if realization < 0 || realization >= c.Realizations {
		return nil, spec.Refuse("", "realization is %d, but the cell's count from 0 to %d", realization, c.Realizations-1)
	}
	if last := times[len(times)-1]; last > 0 {
		if most, err := affordable(ctx, c, last/c.TMax, mixed.Portable); err != nil {
			return nil, err
		} else if most == 0 {
			return nil, spec.Refuse("", "this cell takes too long to simulate up to t = %v in one request; "+
				"ask for earlier times", last)
		}
	}
	all := func(yield func(Snapshot, error) bool) {
		var places []Place
		err := simulated.Watch(ctx, c, realization, times, func(s spatial.Snapshot) error {
			if places == nil || c.Space.Moves() {
				places = placeAgents(s.World, s.Time, places)
			}
			if !yield(Snapshot{Time: s.Time, States: s.States, Places: places, world: s.World}, nil) {
				return errSeenEnough
			}
			return ctx.Err()
		})
		if err != nil && !errors.Is(err, errSeenEnough) {
			yield(Snapshot{}, explainStop(err))
		}
	}
	return &Snapshots{Cell: c, Realization: realization, Times: times, All: all}, nil
}

// placeAgents may reuse the memory of earlier places.
func placeAgents(w *space.World, t float64, earlier []Place) []Place {
	if _, _, hasPositions := w.Position(0, t); !hasPositions {
		return layOut(w)
	}
	places := slices.Grow(earlier[:0], w.Agents)
	for agent := range w.Agents {
		x, y, _ := w.Position(agent, t)
		places = append(places, Place{X: x, Y: y})
	}
	return places
}

func checkInSpace(c design.Cell, what string) error {
	if c.Space != nil {
		return nil
	}
	return spec.Refuse("", `this cell is well mixed, so its agents have no places, and it has no %s; `+
		`ask for its trajectories, or give the spec a "space"`, what)
}

func checkTime(c design.Cell, name string, t float64) error {
	if t >= 0 && t <= c.TMax {
		return nil
	}
	return spec.Refuse("", "%s %v, but the cell runs from 0 to its t_max of %v", name, t, c.TMax)
}

// tidy rounds away the error of a division, so that a tenth of 0.7 is 0.07.
func tidy(t float64) float64 {
	t, _ = strconv.ParseFloat(strconv.FormatFloat(t, 'g', 15, 64), 64) // it reads what it wrote
	return t
}
