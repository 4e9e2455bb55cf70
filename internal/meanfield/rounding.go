package meanfield

import (
	"math"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// magnitudes gives, for each node of an evaluated graph, the size of the numbers that its value was computed from, to
// which its rounding error is proportional. That of 0.3 − 0.1·t is 0.6 at t = 3, where the value is about 0.
func magnitudes(g *expr.Graph, values []float64) []float64 {
	sizes := make([]float64, len(g.Nodes))
	for id, n := range g.Nodes {
		a, b := n.Args[0], n.Args[1]
		size := 0.0
		switch n.Op {
		case expr.Add, expr.Sub:
			size = sizes[a] + sizes[b]
		case expr.Mul:
			size = max(sizes[a]*math.Abs(values[b]), math.Abs(values[a])*sizes[b])
		case expr.Div:
			size = sizes[a] / math.Abs(values[b])
		case expr.Neg, expr.Abs:
			size = sizes[a]
		case expr.Sin, expr.Cos, expr.Tanh, expr.Log:
			size = min(sizes[a], 1)
		case expr.Min, expr.Max:
			if size = sizes[b]; values[id] == values[a] {
				size = sizes[a]
			}
		case expr.If:
			if size = sizes[n.Args[2]]; values[a] != 0 {
				size = sizes[b]
			}
		}
		if sizes[id] = math.Abs(values[id]); model.IsRate(size) {
			sizes[id] = max(sizes[id], size)
		}
	}
	return sizes
}
