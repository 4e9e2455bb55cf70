package spec

import (
	"math"

	"waggle/internal/expr"
)

// tidyCrossings gives a list that steps through zero its exact 0, where arange(-1, 1, 0.1) has −2.2e-16.
func tidyCrossings(values []float64) {
	scale := 0.0
	for _, x := range values {
		scale = max(scale, math.Abs(x))
	}
	for i := 1; i < len(values)-1; i++ {
		if values[i-1]*values[i+1] < 0 && math.Abs(values[i]) <= expr.TidyGap*scale {
			values[i] = 0
		}
	}
}
