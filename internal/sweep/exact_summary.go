package sweep

import (
	"math"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/spec"
)

// summarize gives an exact cell's row. Its errors are 0, and what only realizations have is missing.
func (e *exactResult) summarize(c spec.Cell, _ measure.Attractors) measure.Summary {
	missing := exactly(math.NaN())
	s := measure.Summary{
		FBest:          math.NaN(),
		FBestSim:       math.NaN(),
		PLead:          slices.Repeat([]float64{math.NaN()}, c.Spec.Options),
		PBest:          missing,
		TSS:            missing,
		Psi:            missing,
		Chi:            missing,
		SwitchingShare: math.NaN(),
		LateShare:      math.NaN(),
	}
	if e.solved() {
		s.FBestSim, s.PLead, s.PBest = e.FBest, e.PLead, exactly(e.PBest)
	}
	return s
}

// exactly is a value with no error, or a missing one for NaN.
func exactly(value float64) measure.Estimate {
	if math.IsNaN(value) {
		return measure.Estimate{Value: value, Error: value}
	}
	return measure.Estimate{Value: value}
}
