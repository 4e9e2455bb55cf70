package exact

import (
	"math"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
)

// total is a cell's solution, or nil before it has one.
type total struct{ solved *result }

// NewTotal takes the one piece that a cell has.
func (Method) NewTotal() method.Total { return new(total) }

func (t *total) Add(tally []byte) (err error) {
	t.solved, err = decode(tally)
	return err
}

// Summarize gives errors of 0, and leaves out what only realizations have.
func (t *total) Summarize(c design.Cell, r measure.Reading) measure.Summary {
	s, e := r.Blank(), t.solved
	if s.Warn(e == nil, measure.NotRun) {
		return s
	}
	s.Realizations, s.Detail = 1, e.badRate
	if s.Warn(e.tooLarge, measure.TooLarge) || s.Warn(e.badRate != "", measure.BadRate) {
		return s
	}
	if d := e.Decision; c.Traits.HasQuorum {
		s.Quorum = measure.QuorumSummary{
			PDecided: exactly(d.PDecided),
			PCorrect: exactly(d.PCorrect),
			Time:     exactly(d.Time),
			TimeSD:   d.TimeSD,
			PQuorum:  d.PQuorum,
			Resolved: d.PDecided,
		}
		if len(e.Reached) > 0 {
			s.Quorum.Resolved = d.Resolved
		}
	}
	for i, o := range e.Observed {
		s.Observed[i] = measure.Observed{Estimate: exactly(o.Mean), SD: o.SD}
	}
	for i, p := range e.Reached {
		s.Reached[i] = measure.Passage{
			Share: exactly(p.Probability), Time: exactly(p.Time), TimeSD: p.TimeSD, Resolved: p.Resolved,
		}
	}
	if c.Traits.HasPlateau {
		s.FBestSim, s.PLead, s.PBest = e.FBest, e.PLead, exactly(e.PBest)
		s.CompleteExact(r, e.PEmpty)
	} else {
		s.CompleteExactStop(r)
	}
	s.Warn(e.NotFinite, measure.ObservedNotFinite)
	s.Warn(e.BeyondFloat64, measure.BeyondFloat64)
	return s
}

// exactly is a value with no error, or a missing one for NaN.
func exactly(value float64) measure.Estimate {
	if math.IsNaN(value) {
		return measure.Estimate{Value: value, Error: value}
	}
	return measure.Estimate{Value: value}
}
