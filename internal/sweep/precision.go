package sweep

import (
	"math"
	"slices"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/spec"
)

// maxGrowth limits a round, because an error from few realizations is itself rough.
const maxGrowth = 16

// NextRound decides, from the totals of a point's finished round, how it goes on under a precision. The round is
// empty if the point stops.
func NextRound(s *design.Sweep, point int, totals []Total) Round {
	done, worst := totals[0].tally.Count(), 0.0
	for _, result := range Summarize(s, point, totals, precisionRule(s)) {
		worst = max(worst, result.worstError())
	}
	if worst <= 1 || done >= s.Realizations {
		return Round{}
	}
	growth := min(maxGrowth, worst*worst)
	goal := min(s.Realizations, nextRung(int(float64(done)*growth)))
	first := point * len(s.Responses)
	return Round{Cell: first, EndCell: first + len(s.Responses), First: done, Next: done, Stop: goal, Goal: goal}
}

// precisionRule is the rule whose ψ and χ a precision is about.
func precisionRule(s *design.Sweep) measure.Rule {
	if s.Until == spec.UntilQuorum {
		return measure.Quorum
	}
	return measure.Fluctuation
}

func (r *Result) missesPrecision() bool {
	return slices.ContainsFunc(r.Cell.Precision, func(p spec.Precision) bool {
		e := r.estimate(p.Measure)
		return !math.IsNaN(e.Value) && !(relativeError(e) <= p.Error)
	})
}

// RealizationsForPrecision estimates how many realizations would give the cell the precision that its spec asks for.
func (r *Result) RealizationsForPrecision() float64 {
	worst := r.worstError()
	return float64(r.Realizations) * worst * worst
}

// worstError is the largest relative error, as a multiple of the one asked for. A value that is 0 or does not exist has
// no relative error, and so asks for nothing.
func (r *Result) worstError() (worst float64) {
	for _, precision := range r.Cell.Precision {
		if e := r.estimate(precision.Measure); e.Value != 0 && relativeError(e)/precision.Error > worst {
			worst = relativeError(e) / precision.Error
		}
	}
	return worst
}

func relativeError(e measure.Estimate) float64 { return e.Error / math.Abs(e.Value) }

// estimate finds a measure that a precision can be asked of.
func (r *Result) estimate(name string) measure.Estimate {
	switch name {
	case "chi":
		return r.Chi
	case "psi":
		return r.Psi
	case "p_best":
		return r.PBest
	case "t_ss":
		return r.TSS
	case "p_correct":
		return r.Quorum.PCorrect
	case "t_quorum":
		return r.Quorum.Time
	}
	return r.Observed[slices.Index(r.Cell.Traits.Observed, name)].Estimate
}
