package expr

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// square is the curve x².
type square struct{}

func (square) At(x float64) float64                               { return x * x }
func (square) Continuous(x float64) (value, slope float64)        { return x * x, 2 * x }
func (square) Range(low, high float64) (least, most float64)      { return low * low, high * high }
func (square) SlopeRange(low, high float64) (least, most float64) { return 2 * low, 2 * high }

// randomTree adds an expression in three variables to a graph. It also returns a function that computes it with
// no folding or sharing.
func randomTree(g *Graph, random *rand.Rand, depth int) (ID, func([]float64) float64) {
	if depth == 0 || random.IntN(6) == 0 {
		if random.IntN(3) > 0 {
			variable := random.IntN(3)
			return g.Variable(variable), func(x []float64) float64 { return x[variable] }
		}
		constant := []float64{0, 1, 2, -1, 3, 0.5, -2.5}[random.IntN(7)]
		return g.Constant(constant), func([]float64) float64 { return constant }
	}
	op := Neg + Op(random.IntN(int(If-Neg)+1))
	if op == SigmaSlope || random.IntN(3) == 0 {
		op = Add + Op(random.IntN(4))
	}
	ids, parts := make([]ID, op.Arity()), make([]func([]float64) float64, op.Arity())
	for i := range ids {
		ids[i], parts[i] = randomTree(g, random, depth-1)
	}
	return g.Apply(op, ids...), func(x []float64) float64 {
		var args [3]float64
		for i, part := range parts {
			args[i] = part(x)
		}
		return g.Compute(op, args[0], args[1], args[2])
	}
}

func forRandomTrees(check func(g *Graph, id ID, plain func([]float64) float64, random *rand.Rand)) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		g := &Graph{Curve: square{}}
		id, plain := randomTree(g, random, 4)
		check(g, id, plain, random)
	}
}

func randomPoint(random *rand.Rand) []float64 {
	return []float64{random.Float64(), 4*random.Float64() - 2, 3 * random.Float64()}
}

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

func TestFoldingAndBindingKeepTheValue(t *testing.T) {
	forRandomTrees(func(g *Graph, id ID, plain func([]float64) float64, random *rand.Rand) {
		x := randomPoint(random)
		bound := g.Bind([]ID{id}, square{}, 1, x[1:])
		values := make([]float64, len(g.Nodes))
		if g.Evaluate(x, values); slices.ContainsFunc(values, func(v float64) bool { return math.IsInf(v, 0) }) {
			return // a folded −0 is 0, so a division by it may have the other sign
		}
		if want := plain(x); !same(valueAt(g, id, x...), want) || !same(valueAt(bound, bound.Outputs[0], x[0]), want) {
			t.Errorf("%s at %v is %v, and bound %v; want %v",
				g.Format(id, nameOf), x, valueAt(g, id, x...), valueAt(bound, bound.Outputs[0], x[0]), want)
		}
	})
}

func TestDerivativesMatchDifferences(t *testing.T) {
	compared := 0
	forRandomTrees(func(g *Graph, id ID, plain func([]float64) float64, random *rand.Rand) {
		x, variable := randomPoint(random), random.IntN(3)
		values := make([]float64, len(g.Nodes))
		if g.Evaluate(x, values); slices.ContainsFunc(values, func(v float64) bool { return !(math.Abs(v) < 1e4) }) {
			return
		}
		difference := func(step float64) float64 {
			above, below := slices.Clone(x), slices.Clone(x)
			above[variable] += step
			below[variable] -= step
			return (plain(above) - plain(below)) / (2 * step)
		}
		want := difference(1e-6)
		tolerance := 1e-5 * (1 + math.Abs(want))
		if !(math.Abs(difference(1e-5)-want) < tolerance) {
			return // a step or a kink is near
		}
		if want != 0 {
			compared++
		}
		if got := valueAt(g, g.Derivatives([]ID{id}, variable)[0], x...); !(math.Abs(got-want) < tolerance) {
			t.Errorf("%s by %s at %v is %v; want %v", g.Format(id, nameOf), nameOf(variable), x, got, want)
		}
	})
	if compared < 1000 {
		t.Errorf("only %d slopes were other than 0", compared)
	}
}

func TestBoundsHoldEveryValue(t *testing.T) {
	finite := 0
	forRandomTrees(func(g *Graph, id ID, _ func([]float64) float64, random *rand.Rand) {
		g.Derivatives([]ID{id}, 0)
		box := make([]Interval, 3)
		for i, low := range randomPoint(random) {
			low = []float64{low, 0, math.Floor(low)}[random.IntN(3)]
			box[i] = Interval{Low: low, High: low + []float64{0, 1e-3, 1, 7}[random.IntN(4)]}
		}
		bounds, values := make([]Interval, len(g.Nodes)), make([]float64, len(g.Nodes))
		if g.Bound(box, bounds); !bounds[id].unbounded() {
			finite++
		}
		for range 20 {
			var x []float64
			for _, side := range box {
				inside := side.Low + random.Float64()*(side.High-side.Low)
				x = append(x, []float64{side.Low, side.High, inside, max(side.Low, math.Floor(inside))}[random.IntN(4)])
			}
			g.Evaluate(x, values)
			for node, value := range values {
				if !bounds[node].holds(value) && (!math.IsNaN(value) || !bounds[node].MaybeNaN) {
					t.Errorf("%s at %v is %v, outside %+v for %v", g.Format(ID(node), nameOf), x, value, bounds[node], box)
					return
				}
			}
		}
	})
	if finite < 3000 {
		t.Errorf("only %d bounds were finite", finite)
	}
}
