// Package mixed simulates a well-mixed swarm exactly, with Gillespie's direct method, many realizations at a time.
//
// A realization is a function of the seed, the process and its own index. It does not depend on the kernel, the CPU,
// the quorum, the conditions, or the realizations that run beside it.
//
// The words used here, beside those of package sim:
//
//   - A slice is an equal part of a bin, short enough for a float32 clock. Most bins are one slice.
//   - A step is one event in each lane that has time left in its slice.
//   - A kernel makes steps. Its twin is the Go code that defines its bits.
//   - Lanes are in step if they wait for each other at the edge of each slice. Otherwise they run free: the kernel
//     pauses every few steps, and those that have come to an edge cross it.
//
// A typed model has an engine of its own, in the files typed*.go. Beside those of package compile, its words are:
//
//   - The machine is the interpreter that runs a compiled program on the lanes, in float32.
//   - The ceiling is a bound on a lane's total rate, from which its waits are drawn.
//   - The target is a uniform random number below the ceiling. The channel whose share it falls in is the next event.
//   - A doubt is a target for which float32 cannot tell the channel. The float64 rates decide it.
//   - An alarm is the machine's pause for a lane with a doubt, a total out of range, a possible quorum, or
//     counts outside the fence of its sim.Lookout.
//   - The origin is the time in the bin at which a lane's float32 clock last stood at 0.
package mixed

import (
	"context"
	"crypto/sha256"
	"errors"

	"waggle/internal/lib/random"
	"waggle/internal/model"
	"waggle/internal/sim"
)

// Simulator is a sim.Simulator with all Lanes.
type Simulator struct {
	stream stream
	engine engine
	lanes  lanes
	events uint64

	quorum    *model.Quorum
	committed []int // scratch for one lane's counts, by option

	start []int          // by state, of the lane that was started last
	drawn *model.Network // nil if the start is fixed
}

// New prepares a simulator, with no lane running.
func New(p Process, seed uint64, kernel Kernel) *Simulator {
	s := &Simulator{stream: p.Key(seed), engine: newEngine(p, kernel), lanes: newLanes(p), quorum: p.Quorum}
	if s.start = p.startByState(); p.startsAtRandom() {
		s.drawn = p.Network
	}
	if p.Quorum != nil {
		s.committed = make([]int, len(p.Quorum.Agents))
	}
	return s
}

// SetStream replaces the key that the realizations' random numbers come from, which is otherwise the process's own.
func (s *Simulator) SetStream(key [sha256.Size]byte) { s.stream = key }

// Lanes is the same for every kernel.
func (s *Simulator) Lanes() int { return Lanes }

// Start puts realizations first to first+count−1 at t = 0, in lanes 0 to count−1, and stops the other lanes. count is
// at most Lanes.
func (s *Simulator) Start(first, count int) {
	s.lanes.running = 0
	for lane := range count {
		s.StartLane(lane, first+lane)
	}
}

// StartLane puts a realization at t = 0 in one lane, whatever that held, and leaves the others as they are. A swarm
// that starts with the quorum has its Decision at once.
func (s *Simulator) StartLane(lane, realization int) {
	high, low := s.stream.seed(realization)
	if s.drawn != nil {
		s.drawn.DrawStart(random.New(append([]byte("start"), s.stream[:]...), realization), s.start)
	}
	s.engine.start(lane, s.start, high, low)
	l := &s.lanes
	l.running |= 1 << lane
	l.realization[lane] = realization
	l.bin[lane] = 0
	l.decisions[lane] = decision{}
	if s.quorum != nil {
		l.undecided |= 1 << lane
		s.decideOnEdge(lane)
	}
	if l.lookouts != nil {
		if l.lookouts[lane].Reset(s.start); l.lookouts[lane].Stopped {
			s.StopLane(lane)
		}
	}
}

// StopLane ends a lane's realization. It keeps its counts and its Decision, and has no more events.
func (s *Simulator) StopLane(lane int) { s.lanes.running &^= 1 << lane }

// Running has a bit for each lane that is started, and has stopped neither by StopLane nor at the quorum.
func (s *Simulator) Running() uint64 { return s.lanes.running }

// Advance simulates the next bin in every running lane. After an error, the lanes must be started anew.
func (s *Simulator) Advance(ctx context.Context) error { return s.advance(ctx, 1, func(int) {}) }

// AdvanceBy is that of a sim.FreeRunner. Lanes that can stop meet at every edge all the same.
func (s *Simulator) AdvanceBy(ctx context.Context, bins int, see func(bin int)) error {
	most := 1
	if canStop := s.lanes.stopAtQuorum || s.lanes.stopAtCondition; !canStop {
		most = s.engine.mostBins()
	}
	for first := 0; first < bins; first += most {
		if err := s.advance(ctx, min(most, bins-first), func(bin int) { see(first + bin) }); err != nil {
			return err
		}
	}
	return nil
}

func (s *Simulator) advance(ctx context.Context, bins int, see func(bin int)) error {
	l := &s.lanes
	started := l.running
	events, err := s.engine.advance(ctx, l, bins)
	s.events += events
	if bad, isBad := errors.AsType[*model.BadRateError](err); isBad {
		return &sim.RealizationError{Realization: bad.Realization, Warning: sim.BadRate, Cause: bad}
	}
	if err != nil {
		return err
	}
	for bin := range bins {
		s.engine.show(bin)
		see(bin)
	}
	if l.lookouts != nil {
		s.decideAtStops(started &^ l.running)
	}
	for lane := range l.bin {
		l.bin[lane]++ // A stopped lane's clock is never read.
	}
	for lane := range sim.EachLane(l.running & l.undecided) {
		s.decideOnEdge(lane)
	}
	return nil
}

// decideOnEdge looks at a lane if the quorum opens at this very edge, which may be its first or its last. At any other,
// the next bin's first step would find the same.
func (s *Simulator) decideOnEdge(lane int) {
	l := &s.lanes
	if l.bin[lane] == l.openBin && l.openShare == 0 {
		s.decideNow(lane, l.after)
	}
}

// decideNow records a decision at a time, if a lane's present counts make one.
func (s *Simulator) decideNow(lane int, t float64) {
	for option := range s.committed {
		s.committed[option] = int(s.PopulationCounts(option + 1)[lane])
	}
	if option, ok := s.quorum.Decided(s.committed); ok {
		s.lanes.decide(lane, option, t)
	}
}

// Decision returns the option, counted from 0, that first held the quorum in a lane, and when, counted from t = 0.
// ok is false until there is one.
func (s *Simulator) Decision(lane int) (option int, t float64, ok bool) {
	d := s.lanes.decisions[lane]
	return d.option, d.time, d.made
}

// PopulationCounts is the number of agents in a population now. A lane that stopped at the quorum has the counts of
// that instant. The row holds until the next call that starts or advances a lane.
func (s *Simulator) PopulationCounts(population int) *Row { return s.engine.counts(population) }

// PopulationMeans is the time-weighted mean of PopulationCounts over the last bin, in the lanes that ran through all
// of it.
func (s *Simulator) PopulationMeans(population int) *Row { return s.engine.means(population) }

// StateCounts is PopulationCounts for one of the model's states.
func (s *Simulator) StateCounts(state int) *Row { return s.engine.stateCounts(state) }

// Events is the number of events simulated since New.
func (s *Simulator) Events() uint64 { return s.events }
