package meanfield

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"waggle/internal/expr"
	"waggle/internal/model"
)

const (
	// trace is the least fraction of a state that has had agents. Such a state never quite empties, and rounding
	// must not take it back and forth over a jump at 0.
	trace = 1e-100
	// lastAgents is the fraction over which a rate falls to 0 if it would otherwise go on draining an empty state.
	lastAgents = 1e-9
)

// typedFlow is the flow of any network. Its variables are the states' fractions.
type typedFlow struct {
	network *model.Network
	size    float64
	graph   *expr.Graph // the network's rates, and after them their derivatives
	rates   expr.Graph  // the first part of graph
	guarded []expr.ID   // by transition: its rate, 0 where a state on its left is empty
	slopes  []slope
	clock   *clock

	occupied          []bool
	variables, values []float64
}

// slope is the derivative of a transition's rate by a count, or by the time.
type slope struct {
	transition, variable int
	node                 expr.ID
}

func newTypedFlow(n *model.Network) *typedFlow {
	f := &typedFlow{
		network:   n,
		size:      float64(n.Size),
		graph:     n.Rates().Clone(),
		clock:     newClock(n.Rates(), len(n.States)),
		variables: make([]float64, len(n.States)+1),
	}
	for _, count := range n.Start {
		f.occupied = append(f.occupied, count > 0)
	}
	f.guarded = guardRates(f.graph, n)
	f.rates = expr.Graph{Nodes: f.graph.Nodes, Curve: f.graph.Curve}
	zero := f.graph.Constant(0)
	for variable := range f.variables {
		for transition, node := range f.graph.Derivatives(f.guarded, variable) {
			if node != zero {
				f.slopes = append(f.slopes, slope{transition: transition, variable: variable, node: node})
			}
		}
	}
	f.values = make([]float64, len(f.graph.Nodes))
	return f
}

// guardRates adds to a copy of the network's rates what stops each transition as a state on its left runs out.
// Most rates have the state as a factor, and need nothing.
func guardRates(g *expr.Graph, n *model.Network) []expr.ID {
	guarded := slices.Clone(g.Outputs)
	for state := range n.States {
		vanishes := vanishing(n.Rates(), state)
		for i, t := range n.Transitions {
			needed := slices.ContainsFunc(t.Needs, func(need model.Term) bool { return need.State == state })
			if needed && !vanishes[g.Outputs[i]] {
				left := g.Apply(expr.Div, g.Variable(state), g.Constant(lastAgents*float64(n.Size)))
				guarded[i] = g.Apply(expr.Mul, guarded[i], g.Apply(expr.Min, left, g.Constant(1)))
			}
		}
	}
	return guarded
}

// vanishing marks the nodes that are 0, if they are numbers, wherever a variable is.
func vanishing(g *expr.Graph, variable int) []bool {
	zero := make([]bool, len(g.Nodes))
	for id, n := range g.Nodes {
		a, b, c := zero[n.Args[0]], zero[n.Args[1]], zero[n.Args[2]]
		switch n.Op {
		case expr.Constant:
			zero[id] = n.Value == 0
		case expr.Variable:
			zero[id] = n.Variable == variable
		case expr.Mul:
			zero[id] = a || b
		case expr.Add, expr.Sub, expr.Min, expr.Max:
			zero[id] = a && b
		case expr.Div, expr.Neg, expr.Abs, expr.Sqrt, expr.Sin, expr.Tanh:
			zero[id] = a
		case expr.Pow:
			exponent, isConstant := g.ConstantOf(n.Args[1])
			zero[id] = a && isConstant && exponent > 0
		case expr.Sigma:
			zero[id] = a && g.Curve.At(0) == 0
		case expr.If:
			zero[id] = b && c
		}
	}
	return zero
}

func (f *typedFlow) evaluate(g *expr.Graph, t float64, x []float64) {
	for state, fraction := range x {
		if f.occupied[state] {
			fraction = max(fraction, trace)
		}
		f.variables[state] = max(fraction, 0) * f.size
	}
	f.variables[len(x)] = t
	g.Evaluate(f.variables, f.values)
}

func isRate(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }

// sumRates turns the evaluated rates into a velocity. A bad rate counts as 0 here, and accept judges it.
func (f *typedFlow) sumRates(v []float64) (activity float64) {
	clear(v)
	for i, t := range f.network.Transitions {
		if rate := f.values[f.guarded[i]] / f.size; isRate(rate) {
			activity += rate
			for _, change := range t.Changes {
				v[change.State] += float64(change.Agents) * rate
			}
		}
	}
	return activity
}

func (f *typedFlow) velocity(t float64, x, v []float64) float64 {
	f.evaluate(&f.rates, t, x)
	return f.sumRates(v)
}

func (f *typedFlow) begin(t float64, x, v []float64, byState *mat.Dense, byTime []float64) {
	f.evaluate(f.graph, t, x)
	f.sumRates(v)
	entered := false
	for state, speed := range v {
		if speed > 0 && !f.occupied[state] {
			f.occupied[state], entered = true, true
		}
	}
	if entered {
		f.begin(t, x, v, byState, byTime)
		return
	}
	byState.Zero()
	for _, s := range f.slopes {
		value := f.values[s.node]
		if !isRate(f.values[f.guarded[s.transition]]) || !isRate(math.Abs(value)) {
			continue
		}
		for _, change := range f.network.Transitions[s.transition].Changes {
			term := float64(change.Agents) * value
			if s.variable == len(x) {
				byTime[change.State] += term / f.size
			} else if x[s.variable] > trace || f.occupied[s.variable] && math.Abs(value) < 1/math.Cbrt(trace) {
				// An empty state's column stays 0, so that the solver's rounding cannot seed it. So does the
				// endless slope of a square root at 0, which would hold its state there.
				byState.Set(change.State, s.variable, byState.At(change.State, s.variable)+term)
			}
		}
	}
}

func (f *typedFlow) reach(t, h float64) float64 { return f.clock.reach(t, h) }

func (f *typedFlow) accept(t float64, x, next []float64) error {
	for i := range next {
		next[i] = max(next[i], 0)
		for j := range i {
			if x[j] == x[i] && math.Abs(next[j]-next[i]) <= 1e-12*next[i] {
				next[i] = next[j]
				break
			}
		}
	}
	total := floats.Sum(next)
	for state, fraction := range next {
		if math.Abs(total-1) > 1e-12 {
			fraction /= total
		}
		x[state] = fraction
		f.occupied[state] = f.occupied[state] || fraction > 0
	}
	f.evaluate(&f.rates, t, x)
	for i, id := range f.graph.Outputs {
		if !isRate(f.values[id]) {
			if err := badRate(f.network, i, x, t); err != nil {
				return err
			}
		}
	}
	return nil
}

// badRate is the error of a transition whose rate is bad at the nearest whole counts too. Between whole counts
// a good model may have a bad rate, as A·(A − 1) has below one agent.
func badRate(n *model.Network, transition int, fractions []float64, t float64) error {
	counts := make([]int, len(fractions))
	for state, fraction := range fractions {
		counts[state] = int(math.Round(fraction * float64(n.Size)))
	}
	if !n.Transitions[transition].Possible(counts) {
		return nil
	}
	if bad := n.BadRate(transition, counts, t); !isRate(bad.Rate) {
		return bad
	}
	return nil
}

func (f *typedFlow) states(x []float64) []float64 { return slices.Clone(x) }
