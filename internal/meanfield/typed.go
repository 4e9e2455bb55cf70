package meanfield

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// typedEquations say that no state of a network changes. Their unknowns are the fractions of the free states. The
// others follow from the totals that the transitions conserve, and so add no eigenvalue.
type typedEquations struct {
	ctx     context.Context
	network *model.Network
	size    float64
	totals
	graph *expr.Graph // the rates, and after them their derivatives
	rates expr.Graph  // the first part of graph
	terms []term

	jumpsAtZero   bool // σ does, by more than rounding
	mayBeSingular bool // a rate divides, takes a root or needs a guard, and so may not be smooth on the boundary

	alongBoundary     bool      // set during newtonOnBoundary
	counts, values    []float64 // by state and by node
	residual, noise   []float64 // by free state
	jacobian, inverse square
	evaluated         int // nodes so far, which stands for the time taken
}

// term is a transition that can happen.
type term struct {
	needs   []model.Term
	changes []model.Term
	free    []model.Term // the changes of free states, by their place among those
	rate    expr.ID
	slopes  []slope
	guarded bool // guardRates has given it a factor
}

// newTypedEquations guards and differentiates the rates, and finds the free states.
func newTypedEquations(ctx context.Context, n *model.Network) *typedEquations {
	e := &typedEquations{ctx: ctx, network: n, graph: n.Rates().Clone(), counts: make([]float64, len(n.States)+1)}
	for _, count := range n.Unrounded {
		e.size += count
	}
	if curve := e.graph.Curve; curve != nil && e.graph.Uses(expr.Sigma, e.graph.Outputs...) {
		above, _ := curve.Continuous(0)
		e.jumpsAtZero = above-curve.At(0) > rounding
	}
	var rates []expr.ID
	zero := e.graph.Constant(0)
	rough := dividesOrRoots(n.Rates())
	for i, rate := range guardRates(ctx, e.graph, n) {
		if rate != zero {
			// Between whole counts a rate such as A·(A − 1) is negative, and counts as 0.
			rates = append(rates, e.graph.Apply(expr.Max, rate, zero))
			t, guarded := n.Transitions[i], rate != e.graph.Outputs[i]
			e.terms = append(e.terms, term{needs: t.Needs, changes: t.Changes, rate: rates[len(rates)-1], guarded: guarded})
			e.mayBeSingular = e.mayBeSingular || guarded || rough[e.graph.Outputs[i]]
		}
	}
	e.rates = expr.Graph{Nodes: e.graph.Nodes, Curve: e.graph.Curve}
	e.totals = newTotals(e.terms, n.Unrounded, e.size)
	for state := range n.States {
		if len(e.follows[state]) == 0 || ctx.Err() != nil {
			continue
		}
		for i, node := range e.graph.Derivatives(rates, state) {
			if node != zero {
				e.terms[i].slopes = append(e.terms[i].slopes, slope{variable: state, node: node})
			}
		}
	}
	for i := range e.terms {
		for _, change := range e.terms[i].changes {
			if place := slices.Index(e.free, change.State); place >= 0 {
				e.terms[i].free = append(e.terms[i].free, model.Term{State: place, Agents: change.Agents})
			}
		}
	}
	d := len(e.free)
	e.values, e.residual, e.noise = make([]float64, len(e.graph.Nodes)), make([]float64, d), make([]float64, d)
	e.jacobian, e.inverse = newSquare(d), newSquare(d)
	return e
}

// linearize sets the residual at y with a bound on its rounding error, and the Jacobian. Empty states are taken to
// hold a fraction least.
func (e *typedEquations) linearize(y []float64, least float64) {
	for state := range e.follows {
		fraction := e.fraction(state, y)
		if e.alongBoundary && fraction < 4*rounding*e.magnitude(state, y) {
			fraction = 0
		}
		e.counts[state] = max(fraction, least) * e.size
	}
	e.linearizeCounts(y)
}

// linearizeCounts is linearize at the counts as they are set, which lie at or next to y.
func (e *typedEquations) linearizeCounts(y []float64) {
	e.graph.Evaluate(e.counts, e.values)
	e.evaluated += len(e.values) + len(y)*len(y)*len(y)/8
	clear(e.residual)
	clear(e.noise)
	for _, row := range e.jacobian {
		clear(row)
	}
	for _, t := range e.terms {
		rate := e.values[t.rate] / e.size
		if !model.IsRate(rate) {
			continue
		}
		doubt := rate // what the rate's rounding error is proportional to: itself, and its change with each count's error
		for _, s := range t.slopes {
			value := e.values[s.node]
			if math.IsNaN(value) || e.alongBoundary && math.IsInf(value, 0) {
				continue
			}
			if math.Abs(value) < steepest {
				doubt += math.Abs(value) * e.magnitude(s.variable, y)
			}
			value = min(max(value, -steepest), steepest)
			for _, change := range t.free {
				for _, link := range e.follows[s.variable] {
					e.jacobian[change.State][link.free] += float64(change.Agents) * value * link.factor
				}
			}
		}
		for _, change := range t.free {
			e.residual[change.State] += float64(change.Agents) * rate
			e.noise[change.State] += rounding * math.Abs(float64(change.Agents)) * doubt
		}
	}
}

// steepest stands, in Newton's method, for the infinite slope of a square root at 0.
const steepest = 1e30

// newton polishes y until its residual is rounding error.
func (e *typedEquations) newton(y []float64, least float64) (root, bool) {
	y = slices.Clone(y)
	for steps := 0; steps < 120 && e.ctx.Err() == nil; steps++ {
		e.linearize(y, least)
		solved := true
		for i, residual := range e.residual {
			solved = solved && math.Abs(residual) <= e.noise[i]+1e6*least
		}
		if !e.jacobian.invert(e.inverse) {
			return root{x: y, blur: unbounded(len(y))}, solved && e.isDefinedAt(y)
		}
		if solved {
			return root{x: y, blur: e.inverse.blur(e.noise)}, e.isDefinedAt(y)
		}
		e.step(y)
	}
	return root{}, false
}

// isDefinedAt reports whether y, which was the last to be linearized, is in the simplex and has a number for the rate
// of each transition whose agents are there. A place where a rate is 0/0 is no fixed point.
func (e *typedEquations) isDefinedAt(y []float64) bool {
	isEmpty := func(need model.Term) bool { return e.counts[need.State] < 1 }
	return e.inSimplex(y) && !slices.ContainsFunc(e.terms, func(t term) bool {
		return !model.IsRate(e.values[t.rate]) && !slices.ContainsFunc(t.needs, isEmpty)
	})
}

// step moves y by the inverse times the residual. A fraction that is on its way to 0 is put there, since it would
// never arrive.
func (e *typedEquations) step(y []float64) {
	for i, row := range e.inverse {
		next := y[i]
		for j, entry := range row {
			next -= entry * e.residual[j]
		}
		if next < 1e-6*y[i] || next < 1e-20 && next < 0.9*y[i] {
			next = 0
		}
		y[i] = min(next, 1)
	}
}

// pointAt is the point at a root, before its stability is known.
func (e *typedEquations) pointAt(r root) Point {
	p := Point{States: make([]float64, len(e.follows)), uncertainty: r.uncertainty()}
	blur := min(p.uncertainty, smallestBox)
	for state := range p.States {
		// A state that is a difference of others is empty if it is within their blur of that.
		x := e.fraction(state, r.x)
		if isDifference := e.magnitude(state, r.x) > x; !isDifference || x > 4*(blur+rounding) {
			p.States[state] = x
		}
	}
	p.F = committedFractions(e.network, p.States)
	return p
}

// classify takes a point on the boundary to be as unstable as it is once a few agents have entered its empty states.
// That differs where a rate jumps at 0, as a sigmoid does.
func (e *typedEquations) classify(p *Point, r root) {
	if len(e.free) == 0 {
		*p = motionless(*p)
		return
	}
	if e.mayBeSingular && slices.Min(p.States) < lastAgents && e.ctx.Err() == nil {
		if l := e.limitsAt(p.States); l.singular || l.guarded {
			e.classifySingular(p, r, l)
			return
		}
	}
	// It looks from just inside the simplex, where the agents that a transition needs are there.
	p.classify(r, e.jacobianWith(trace))
	if !e.jumpsAtZero || slices.Min(p.States) > 0 {
		return
	}
	worsen := func(r root, least float64) {
		var other Point
		if other.classify(r, e.jacobianWith(least)); other.UnstableDirections > p.UnstableDirections {
			p.UnstableDirections, p.MaxRealEigenvalue = other.UnstableDirections, other.MaxRealEigenvalue
		}
	}
	worsen(r, 0)
	if shifted, found := e.newton(r.x, trace); found {
		worsen(shifted, trace)
	}
}

// jacobianWith gives the Jacobian where empty states hold a fraction least.
func (e *typedEquations) jacobianWith(least float64) func(y []float64) *mat.Dense {
	return func(y []float64) *mat.Dense {
		if e.ctx.Err() != nil { // a matrix that is not worth factorizing
			return mat.NewDense(1, 1, []float64{math.NaN()})
		}
		e.linearize(y, least)
		return e.jacobian.dense()
	}
}

func (e *typedEquations) refine(place []float64) (Point, bool) {
	r, found := e.newton(e.freeOf(place), 0)
	if !found {
		return Point{}, false
	}
	p := e.pointAt(r)
	e.classify(&p, r)
	return p, true
}

// include adds the point at a root, unless it is known.
func (e *typedEquations) include(points []Point, r root) []Point {
	p := e.pointAt(r)
	if p.known(points) {
		return points
	}
	e.classify(&p, r)
	return append(points, p)
}

// nodeNanoseconds is about what evaluating a node takes. Bounding one takes boundCost times as long.
const nodeNanoseconds, boundCost = 5, 6

// solve gives half of the effort to the search, and the other half to probing if the search does not finish.
func (e *typedEquations) solve(effort Effort) (set Set) {
	budget := int(effort / nodeNanoseconds / 2)
	var covered bool
	if set.Points, covered = newTypedSearch(e).run(budget); !covered {
		set.Gap = SearchLimit
		e.probe(e.evaluated+budget, func(r root) { set.Points = e.include(set.Points, r) })
		if thinned, _ := thinContinuum(set.Points); len(thinned) < len(set.Points) {
			set.Points, set.Gap = thinned, Continuum
		}
	}
	set.Points = e.addFaintPoints(set.Points)
	set.Nanoseconds = float64(nodeNanoseconds * e.evaluated)
	return set
}
