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

// derive fills in the columns that are formulas. Each step is tidied, so that v − d/2 ties with a typed decimal.
func (s *Spec) derive(columns []float64) {
	if s.formulas == nil {
		return
	}
	values := make([]float64, len(s.formulas.Nodes))
	for i, n := range s.formulas.Nodes {
		a, b, c := values[n.Args[0]], values[n.Args[1]], values[n.Args[2]]
		switch n.Op {
		case expr.Variable:
			values[i] = columns[n.Variable]
		case expr.Constant:
			values[i] = expr.Tidy(n.Value, 0)
		case expr.Add, expr.Sub:
			values[i] = expr.Tidy(s.formulas.Compute(n.Op, a, b, c), min(math.Abs(a), math.Abs(b)))
		default:
			values[i] = expr.Tidy(s.formulas.Compute(n.Op, a, b, c), 0)
		}
	}
	for column, id := range s.formulas.Outputs {
		columns[column] = values[id]
	}
}
