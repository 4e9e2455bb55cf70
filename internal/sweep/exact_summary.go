package sweep

import (
	"math"

	"waggle/internal/measure"
)

// summarize gives an exact cell's row. Its errors are 0, and what only realizations have is missing.
func (e *exactResult) summarize(r measure.Reading, hasQuorum bool) measure.Summary {
	s := r.Blank()
	s.Realizations, s.Detail = 1, e.badRate
	if s.Warn(e.tooLarge, measure.TooLarge) || s.Warn(e.badRate != "", measure.BadRate) {
		return s
	}
	s.FBestSim, s.PLead, s.PBest = e.FBest, e.PLead, exactly(e.PBest)
	if d := e.Decision; hasQuorum {
		s.Quorum = measure.QuorumSummary{
			PDecided: exactly(d.PDecided),
			PCorrect: exactly(d.PCorrect),
			Time:     exactly(d.Time),
			TimeSD:   d.TimeSD,
			PQuorum:  d.PQuorum,
		}
	}
	for i, o := range e.Observed {
		s.Observed[i] = measure.Observed{Estimate: exactly(o.Mean), SD: o.SD}
	}
	s.CompleteExact(r, e.PEmpty)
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
