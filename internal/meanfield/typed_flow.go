package meanfield

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// trace is the least fraction of a state that has had agents. Such a state never quite empties, and rounding must not
// take it back and forth over a jump at 0.
const trace = 1e-100

// typedFlow is the flow of any network. Its variables are the states' fractions.
type typedFlow struct {
	network  *model.Network
	size     float64
	graph    *expr.Graph // the network's rates, and after them their derivatives
	rates    expr.Graph  // the first part of graph
	guarded  []expr.ID   // by transition: its rate, 0 where a state on its left is empty
	slopes   []slope
	clock    *clock
	scarcity scarcity

	occupied          []bool    // by state: it has had agents
	variables, values []float64 // of the graph, as last evaluated
	current           []float64 // by transition: its rate then, after the cap of scarcity
	damping           []float64 // by transition: the factor by which that cap lowered it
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
		variables: make([]float64, len(n.States)+1),
		current:   make([]float64, len(n.Transitions)),
		damping:   make([]float64, len(n.Transitions)),
	}
	for _, count := range n.MostAtStart() {
		f.occupied = append(f.occupied, count > 0)
	}
	return f
}

// prepare differentiates the rates.
func (f *typedFlow) prepare(ctx context.Context) error {
	if f.values != nil {
		return nil
	}
	rates := f.network.Rates()
	f.graph, f.slopes = rates.Clone(), nil
	f.guarded = guardRates(ctx, f.graph, f.network)
	f.rates = expr.Graph{Nodes: f.graph.Nodes, Curve: f.graph.Curve}
	zero := f.graph.Constant(0)
	for variable := range f.variables {
		if err := ctx.Err(); err != nil {
			return err
		}
		for transition, node := range f.graph.Derivatives(f.guarded, variable) {
			if node != zero {
				f.slopes = append(f.slopes, slope{transition: transition, variable: variable, node: node})
			}
		}
	}
	f.scarcity = newScarcity(rates)
	f.clock, f.values = newClock(rates, len(f.network.States)), make([]float64, len(f.graph.Nodes))
	return nil
}

// evaluate sets the values of a graph, which is rates or the whole, and from them the current rates.
func (f *typedFlow) evaluate(g *expr.Graph, t float64, x []float64) {
	for state, fraction := range x {
		if f.occupied[state] {
			fraction = max(fraction, trace)
		}
		f.variables[state] = max(fraction, 0) * f.size
	}
	f.variables[len(x)] = t
	g.Evaluate(f.variables, f.values)
	for i, id := range f.guarded {
		f.current[i], f.damping[i] = f.values[id], 1
	}
	f.capScarceRates()
}

// sumRates turns the evaluated rates into a velocity. A bad rate counts as 0 here, and accept judges it.
func (f *typedFlow) sumRates(v []float64) (activity float64) {
	clear(v)
	for i, t := range f.network.Transitions {
		if rate := f.current[i] / f.size; model.IsRate(rate) {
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
		value := f.values[s.node] * f.damping[s.transition]
		if !model.IsRate(f.current[s.transition]) || !model.IsRate(math.Abs(value)) {
			continue
		}
		// The method keeps its order with an inexact Jacobian, and a capped rate no longer has this steep slope.
		if f.damping[s.transition] < 1 && s.variable < len(x) && isScarce(f.variables[s.variable]) {
			continue
		}
		for _, change := range f.network.Transitions[s.transition].Changes {
			term := float64(change.Agents) * value
			if s.variable == len(x) {
				byTime[change.State] += term / f.size
			} else if x[s.variable] > trace || f.occupied[s.variable] && math.Abs(value) < 1/math.Cbrt(trace) {
				// An empty state's column stays 0, so that the solver's rounding cannot seed it. So does the
				// infinite slope of a square root at 0, which would hold its state there.
				byState.Set(change.State, s.variable, byState.At(change.State, s.variable)+term)
			}
		}
	}
}

func (f *typedFlow) reach(t, h float64) float64 { return f.clock.reach(t, h) }

func (f *typedFlow) accept(t float64, x, next []float64) error {
	for i := range next { // states that were equal, and now differ only by rounding, stay equal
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
		if !model.IsRate(f.values[id]) {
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
	n = n.WithoutResidues()
	// The time is a sum of rounded steps, and may have gone a little past the end of a ramp such as 0.3 − 0.1·t.
	bad := n.BadRate(transition, counts, t)
	if model.IsRate(bad.Rate) || model.IsRate(n.BadRate(transition, counts, t*(1-1e-7)).Rate) {
		return nil
	}
	return bad
}

func (f *typedFlow) states(x []float64) []float64 { return slices.Clone(x) }
