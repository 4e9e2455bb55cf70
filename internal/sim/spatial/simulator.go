package spatial

import (
	"context"
	"errors"

	"waggle/internal/lib/random"
	"waggle/internal/model"
	"waggle/internal/sim"
	"waggle/internal/space"
)

// simulator is a sim.Spatial with one lane.
type simulator struct {
	*runner
	key         []byte
	populations []int // by state
	parts       []int // likewise: the population or, with no options, the state itself

	realization, bin int
	running          bool
	allEvents        uint64

	// Rows, of which only the first entry is used:
	stateCounts, populationCounts, populationMeans []sim.Row
}

func newSimulator(p sim.Process, seed uint64) *simulator {
	populations := p.Network.Options() + 1
	return &simulator{
		runner: newRunner(p, seed), key: Kind{}.Key(p, seed), populations: p.Network.Populations(),
		parts:            p.Network.Parts(),
		stateCounts:      make([]sim.Row, len(p.Network.States)),
		populationCounts: make([]sim.Row, populations), populationMeans: make([]sim.Row, populations),
	}
}

func (s *simulator) Lanes() int { return 1 }

// StartLane leaves what goes wrong to the next Advance.
func (s *simulator) StartLane(_, realization int) {
	s.realization, s.bin = realization, 0
	s.start(random.New(s.key, realization))
	s.running = !s.stopped || s.failure != nil
	s.fillRows(s.process.BinWidth)
}

func (s *simulator) StopLane(int) { s.running = false }

func (s *simulator) Running() uint64 { return uint64(oneIf(s.running)) }

func (s *simulator) Advance(ctx context.Context) error {
	if !s.running {
		return nil
	}
	s.bin++
	began, eventsBefore := s.now, s.events
	err := s.advance(ctx, float64(s.bin)*s.process.BinWidth)
	s.allEvents += s.events - eventsBefore
	s.running = err == nil && !s.stopped
	s.fillRows(s.binEnd - began)
	return s.explain(err)
}

// explain gives a swarm's failure the form that package sim has for it.
func (s *simulator) explain(err error) error {
	_, isBadRate := errors.AsType[*badRate](err)
	_, noRoom := errors.AsType[*space.NoRoomError](err)
	switch {
	case isBadRate:
		return &sim.RealizationError{Realization: s.realization, Warning: sim.BadRate, Cause: err}
	case noRoom:
		return &sim.RealizationError{Realization: s.realization, Warning: sim.NoRoom, Cause: err}
	case errors.Is(err, errTooManySteps):
		return &sim.EventLimitError{Realization: s.realization, Time: s.now, Limit: mostSteps}
	}
	return err
}

// fillRows takes the length of the bin that has just ended.
func (s *simulator) fillRows(length float64) {
	var counts [model.MaxOptions + 1]int
	var areas [model.MaxOptions + 1]float64
	for state, count := range s.counts {
		s.stateCounts[state][0] = float32(count)
		counts[s.populations[state]] += count
		areas[s.populations[state]] += s.area[state]
	}
	for population := range s.populationCounts {
		s.populationCounts[population][0] = float32(counts[population])
		s.populationMeans[population][0] = float32(max(0, areas[population]/length))
	}
}

func (s *simulator) PopulationCounts(population int) *sim.Row { return &s.populationCounts[population] }

func (s *simulator) PopulationMeans(population int) *sim.Row { return &s.populationMeans[population] }

func (s *simulator) StateCounts(state int) *sim.Row { return &s.stateCounts[state] }

func (s *simulator) Decision(int) (option int, t float64, ok bool) {
	return s.option, s.time, s.decided
}

func (s *simulator) Reached(int) []float64 { return s.lookout.Times }

func (s *simulator) Events() uint64 { return s.allEvents }

func (s *simulator) Structure(int) space.Structure {
	at := s.now
	if s.stopped {
		// A quorum that was met as it began to count is noticed only at the next event, when the agents have moved on.
		if at = s.stopTime; at < s.now {
			s.world.Rewind()
		}
	}
	return s.world.Structure(at, s.states, s.parts)
}
