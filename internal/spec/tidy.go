package spec

import (
	"math"
	"strconv"

	"waggle/internal/expr"
)

// A number this near to a decimal of so few digits is that decimal. Of other numbers, one in 10⁵ is moved.
const (
	tidyDigits = 9
	// tidyGap is relative: the last five or six bits. It covers what numpy's arange(8, 12, 0.01) gathers, and
	// leaves 1.00000000000001 alone.
	tidyGap = 8e-15
)

// tidy returns the short decimal that a person means by x, such as 1.2 for 1.2000000000000002, or else x. If x is
// a difference, scale is the size of its terms, whose errors it has.
func tidy(x, scale float64) float64 {
	gap := tidyGap * max(math.Abs(x), scale)
	if x == math.Trunc(x) || math.IsNaN(x) {
		return x
	} else if math.Abs(x) <= gap {
		return 0
	}
	var digits [32]byte
	short, _ := strconv.ParseFloat(string(strconv.AppendFloat(digits[:0], x, 'e', tidyDigits-1, 64)), 64)
	if math.Abs(short-x) <= gap {
		return short
	}
	return x
}

// tidyCrossings gives a list that steps through zero its exact 0, where arange(-1, 1, 0.1) has −2.2e-16.
func tidyCrossings(values []float64) {
	scale := 0.0
	for _, x := range values {
		scale = max(scale, math.Abs(x))
	}
	for i := 1; i < len(values)-1; i++ {
		if values[i-1]*values[i+1] < 0 && math.Abs(values[i]) <= tidyGap*scale {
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
			values[i] = tidy(n.Value, 0)
		case expr.Add, expr.Sub:
			values[i] = tidy(s.formulas.Compute(n.Op, a, b, c), min(math.Abs(a), math.Abs(b)))
		default:
			values[i] = tidy(s.formulas.Compute(n.Op, a, b, c), 0)
		}
	}
	for column, id := range s.formulas.Outputs {
		columns[column] = values[id]
	}
}
