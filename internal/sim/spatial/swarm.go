package spatial

import (
	"slices"

	"waggle/internal/lib/random"
	"waggle/internal/model"
	"waggle/internal/space"
)

// swarm is one realization: every agent's state, and the running account of the whole that the measures read.
type swarm struct {
	world  *space.World
	source random.Source
	now    float64
	states []uint8 // by agent

	// These arrays have a place for any state, which spares each event four checks of an index.
	allCounts [model.MaxStates]int
	counts    []int // the part of allCounts that is in use
	// area is, by state, the integral of its count over the bin if nothing more were to change.
	area   [model.MaxStates]float64
	binEnd float64

	tries, events, steps uint64
	failure              error // ends the realization

	ballot
	// witness, unless it is nil, is told of each change.
	witness func(c change, t float64)

	changes    []change
	candidates []int32
}

// change is one agent's going from one state to another.
type change struct {
	agent    int32
	from, to uint8
}

// ended reports whether the realization is to have no more events.
func (s *swarm) ended() bool { return s.failure != nil || s.stopped }

// openBin starts the account of the time from now to an end.
func (s *swarm) openBin(end float64) {
	s.binEnd = end
	for state, count := range s.counts {
		s.area[state] = float64(count) * (end - s.now)
	}
}

// count enters a change at a time into the counts and the areas.
func (s *swarm) count(from, to uint8, t float64) {
	left := s.binEnd - t
	s.allCounts[from]--
	s.allCounts[to]++
	s.area[from] -= left
	s.area[to] += left
}

// enter accounts for the changes of one event. It reports false if the realization had stopped before that time.
func (s *swarm) enter(changes []change, t float64) bool {
	if s.open(s.counts, t); s.stopped {
		return false
	}
	s.events++
	for _, c := range changes {
		if s.count(c.from, c.to, t); s.witness != nil {
			s.witness(c, t)
		}
	}
	s.judge(s.counts, t)
	return true
}

// perform carries out a move at a time, and returns its changes. among lists the actor's neighbours in a state. It may list
// the actor too.
func (s *swarm) perform(actor int, move *model.Move, among func(state int) []int32, t float64) []change {
	s.changes = append(s.changes[:0], change{agent: int32(actor), from: uint8(move.Left[0]), to: uint8(move.Right[0])})
	if len(move.Left) > 1 {
		s.drawPartners(move, among)
	}
	if !s.enter(s.changes, t) {
		return nil
	}
	for _, c := range s.changes {
		s.states[c.agent] = c.to
	}
	return s.changes
}

// drawPartners draws them uniformly and without replacement, and keeps only the changes that are any.
func (s *swarm) drawPartners(move *model.Move, among func(state int) []int32) {
	for position := 1; position < len(move.Left); position++ {
		candidates := among(move.Left[position])
		for len(s.changes) == position {
			partner := candidates[s.source.Below(len(candidates))]
			if !slices.ContainsFunc(s.changes, func(c change) bool { return c.agent == partner }) {
				s.changes = append(s.changes, change{partner, uint8(move.Left[position]), uint8(move.Right[position])})
			}
		}
	}
	s.changes = slices.DeleteFunc(s.changes, func(c change) bool { return c.from == c.to })
}

// inState lists those of some agents that are in a state. The list holds until the next call.
func (s *swarm) inState(agents []int32, state int) []int32 {
	s.candidates = s.candidates[:0]
	for _, agent := range agents {
		if int(s.states[agent]) == state {
			s.candidates = append(s.candidates, agent)
		}
	}
	return s.candidates
}

// charge counts the work of looking at so many neighbours.
func (s *swarm) charge(neighbours int) { s.steps += uint64(neighbours) / 4 }
