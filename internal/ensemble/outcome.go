package ensemble

import (
	"waggle/internal/measure"
	"waggle/internal/sim"
)

// outcome is a measure.Outcome, with what it takes to complete it and to use it as a reference.
type outcome struct {
	measure.Outcome
	leadership  leadership
	lastSettled int // the bin of the last population to settle by the fluctuation rule
	// plateau is the histogram of a pilot, or of a stopped run's reference. If nil, it is already in that of the part.
	plateau *measure.SparseHistogram
}

// creditBest sums up the part of the plateau that the best options led.
func (o *outcome) creditBest(best []bool, size int) {
	var agents, squares float64
	for option, isBest := range best {
		if isBest {
			o.BestBins += o.LeadBins[option]
			agents += o.leadership.agents[option]
			squares += o.leadership.squares[option]
		}
	}
	o.BestFraction = agents / float64(size)
	o.BestSquares = squares / (float64(size) * float64(size))
}

// readEnd copies to an outcome what the simulator knows of a lane's realization when that ends, in whichever way.
// It returns the time of the end, which only a cell with conditions needs.
func (e *Ensemble) readEnd(lane int, o *outcome) (end float64) {
	if e.Space != nil {
		o.Structure = e.simulator.(sim.Spatial).Structure(lane)
	}
	if option, time, decided := e.simulator.Decision(lane); decided && e.Quorum != nil {
		o.Decided = true
		o.Decision = measure.Decision{Option: option, Correct: e.Best[option], Time: time - e.Quorum.After}
	}
	if e.Conditions == nil {
		return e.Duration
	}
	return e.readConditions(lane, o)
}
