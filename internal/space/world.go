package space

import (
	"fmt"
	"slices"

	"waggle/internal/lib/random"
)

// World is one draw of a space. A complete graph needs neither a Graph nor a Floor, and agents at rest in an arena
// have both.
type World struct {
	*Space
	Graph *Graph // nil unless the links are fixed and listed
	Floor *Floor // nil outside an arena

	drawn   bool
	from    random.Source // as it was before the draw
	drawing drawing
	scratch []int32
}

// NewWorld prepares the memory for the draws of a space that passed Check. lookingRate is about how often a moving
// agent will look for its neighbours, in a unit of time.
func NewWorld(s *Space, lookingRate float64) *World {
	w := &World{Space: s, drawing: drawing{Space: s}}
	switch {
	case s.Given != nil:
		w.Graph = &s.Given.graph
	case s.Type != Complete && !s.Moves():
		w.Graph = new(Graph)
	}
	if s.Type == Arena {
		w.Floor = newFloor(s, lookingRate)
	}
	return w
}

// NoRoomError is a draw in which the spacing left no room for all the agents.
type NoRoomError struct{ space *Space }

func (e *NoRoomError) Error() string {
	return fmt.Sprintf("there was no room for %d agents at a spacing of %v", e.space.Agents, e.space.Spacing)
}

// Draw makes the world the one that a source gives, at t = 0. Its error is a *NoRoomError.
func (w *World) Draw(source random.Source) error {
	if w.drawn && !w.Moves() && (source == w.from || !w.Type.IsRandom()) {
		return nil
	}
	w.from = source
	if w.drawn = w.Floor == nil || w.Floor.start(&source); !w.drawn {
		return &NoRoomError{space: w.Space}
	}
	if w.Graph == nil || w.Given != nil {
		return nil
	}
	d := &w.drawing
	d.source, d.ends = &source, slices.Grow(d.ends[:0], int(2.02*w.storedLinks()))
	if w.Floor != nil {
		w.Floor.eachLink(0, func(a, b int) { d.join(int32(a), int32(b)) })
	} else {
		w.Type.kind().draw(d)
	}
	w.Graph.link(w.Agents, d.ends, false)
	return nil
}

// Rewind takes moving agents back to t = 0, from where they follow the same paths again.
func (w *World) Rewind() {
	_ = w.Draw(w.from) // it has succeeded before
}

// Twin is the same draw at t = 0, whose agents can be followed through time apart from this one's.
func (w *World) Twin() *World {
	if !w.Moves() {
		return w
	}
	twin := NewWorld(w.Space, 0)
	twin.from = w.from
	// Each time gets its own sorting, so the squares need no margin.
	atRest := unplaced(w.Space)
	atRest.speed = 0
	twin.Floor.search.grid = atRest.newGrid(1, scalarLookTime)
	twin.Floor.search.lifetime = 0
	twin.Rewind()
	return twin
}

// EachLink visits every pair of neighbours at a time, once. If the link is directed, b hears a.
func (w *World) EachLink(t float64, visit func(a, b int)) {
	switch {
	case w.Graph != nil:
		w.Graph.eachLink(visit)
	case w.Floor != nil:
		w.Floor.eachLink(t, visit)
	default:
		for b := range w.Agents {
			for a := range b {
				visit(a, b)
			}
		}
	}
}

// Directed reports whether a link is heard one way only.
func (w *World) Directed() bool { return w.Graph != nil && w.Graph.Directed }

// Position is where an agent is: on the floor at a time, or at its column and row of a lattice. ok is false elsewhere.
func (w *World) Position(agent int, t float64) (x, y float64, ok bool) {
	switch {
	case w.Floor != nil:
		x, y = w.Floor.Position(agent, t)
		return x, y, true
	case w.Type == Lattice:
		return float64(agent % sideOf(w.Agents)), float64(agent / sideOf(w.Agents)), true
	}
	return 0, 0, false
}
