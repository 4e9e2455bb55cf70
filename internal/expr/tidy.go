package expr

import (
	"math"
	"strconv"
)

// A number this near to a decimal of so few digits is that decimal. Of other numbers, one in 10⁵ is moved.
const (
	tidyDigits = 9
	// TidyGap is relative: the last five or six bits. It covers what numpy's arange(8, 12, 0.01) gathers, and
	// leaves 1.00000000000001 alone.
	TidyGap = 8e-15
)

// Tidy returns the short decimal that a person means by x, such as 1.2 for 1.2000000000000002, or else x. If x is
// a difference, scale is the size of its terms, whose errors it has.
func Tidy(x, scale float64) float64 {
	gap := TidyGap * max(math.Abs(x), scale)
	switch {
	case x == math.Trunc(x) || math.IsNaN(x):
		return x
	case math.Abs(x) <= gap:
		return 0
	case plainlyStays(x, gap):
		return x
	}
	var digits [32]byte
	short, _ := strconv.ParseFloat(string(strconv.AppendFloat(digits[:0], x, 'e', tidyDigits-1, 64)), 64)
	if math.Abs(short-x) <= gap {
		return short
	}
	return x
}

// plainlyStays reports that x is a short decimal already, or lies well over gap from any. It spares most numbers
// the conversion to digits, which is several times as slow.
func plainlyStays(x, gap float64) bool {
	const largestExactPower = 22 // of ten, in a float64
	places := tidyDigits - 1 - int(math.Floor(math.Log10(math.Abs(x))))
	if places < 0 || places > largestExactPower {
		return false
	}
	shift := math.Pow10(places)
	short := math.Round(x*shift) / shift
	return short == x || math.Abs(short-x) > 2*gap
}

// computeTidily is Compute with a tidied result.
func (g *Graph) computeTidily(op Op, a, b, c float64) float64 {
	x := g.Compute(op, a, b, c)
	if op != Add && op != Sub {
		return Tidy(x, 0)
	}
	smaller := min(math.Abs(a), math.Abs(b))
	if smaller <= 2*TidyGap*math.Abs(x) {
		return x // A term this small was put there on purpose, as in X < N + 1e-9.
	}
	return Tidy(x, smaller)
}

// fold returns the node of an operation on constants.
func (g *Graph) fold(op Op, a, b, c float64) ID {
	x := g.Compute(op, a, b, c)
	if !g.Tidies {
		return g.Constant(x)
	}
	return g.tidied(x, g.computeTidily(op, a, b, c))
}

// literal returns the node of a number that was typed.
func (g *Graph) literal(x float64) ID {
	if !g.Tidies {
		return g.Constant(x)
	}
	return g.tidied(x, Tidy(x, 0))
}

func (g *Graph) tidied(written, meant float64) ID {
	g.moved = g.moved || written != meant && !math.IsNaN(written)
	return g.Constant(meant)
}

// Moved reports whether tidying has changed a number. If not, the graph is just what it would be without Tidies.
func (g *Graph) Moved() bool { return g.moved }

// EvaluateTidily is Evaluate with the values that BindTidily would give: the variables from number first on are
// parameters, and every operation on parameters and constants alone is tidied.
func (g *Graph) EvaluateTidily(first int, variables, values []float64) {
	varies := make([]bool, len(g.Nodes))
	for i := range g.Nodes {
		n := &g.Nodes[i]
		for _, arg := range n.Operands() {
			varies[i] = varies[i] || varies[arg]
		}
		switch a, b, c := values[n.Args[0]], values[n.Args[1]], values[n.Args[2]]; {
		case n.Op == Constant:
			values[i] = n.Value
		case n.Op == Variable:
			values[i], varies[i] = variables[n.Variable], n.Variable < first
		case varies[i]:
			values[i] = g.Compute(n.Op, a, b, c)
		default:
			values[i] = g.computeTidily(n.Op, a, b, c)
		}
	}
}
