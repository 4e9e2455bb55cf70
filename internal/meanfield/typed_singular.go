package meanfield

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// This file deals with singular points: those on the boundary at which a rate is not smooth, as x^0.9 is not at x = 0,
// and x/(x + y) is not where both are 0. No Jacobian nearby tells their stability, so it is taken from limits.

// dividesOrRoots marks the nodes that may have no bound, or no bounded slope, as some count falls to 0.
func dividesOrRoots(g *expr.Graph) []bool {
	marked := make([]bool, len(g.Nodes))
	for id, n := range g.Nodes {
		second, isConstant := g.ConstantOf(n.Args[1])
		switch n.Op {
		case expr.Div:
			marked[id] = !isConstant
		case expr.Pow:
			marked[id] = !isConstant || second < 0 || second != math.Trunc(second)
		case expr.Sqrt, expr.Log:
			marked[id] = true
		}
		for _, arg := range n.Operands() {
			marked[id] = marked[id] || marked[arg]
		}
	}
	return marked
}

// limits describes the equations as the empty states of a point are approached from inside the simplex.
type limits struct {
	jacobian [][]leading
	gains    []leading // by state: its net gain of agents
	singular bool      // a slope is infinite, or goes as a fractional power
	guarded  bool      // the guard of guardRates has a slope, which stands for a jump and so counts as infinite
	jumps    bool      // a rate has another value on the boundary than in the limit
	repels   bool      // an empty state fills at a rate that does not vanish with its agents
}

func (e *typedEquations) limitsAt(fractions []float64) limits {
	counts := make([]leading, len(e.counts))
	for state, fraction := range fractions {
		if counts[state].factor = fraction * e.size; fraction == 0 && len(e.follows[state]) > 0 {
			counts[state] = leading{factor: 1, order: 1}
		}
	}
	terms := leadingTerms(e.graph, counts)
	for state, fraction := range fractions {
		e.counts[state] = fraction * e.size
	}
	e.rates.Evaluate(e.counts, e.values)
	e.evaluated += 2 * len(terms)
	var l limits
	for range e.free {
		l.jacobian = append(l.jacobian, make([]leading, len(e.free)))
	}
	l.gains = make([]leading, len(fractions))
	for _, t := range e.terms {
		if !model.IsRate(terms[t.rate].factor) {
			continue
		}
		l.jumps = l.jumps || math.Abs(terms[t.rate].limit()-e.values[t.rate]) > 1e-9*(e.values[t.rate]+rounding*e.size)
		for _, change := range t.changes {
			l.gains[change.State] = l.gains[change.State].plus(terms[t.rate].times(float64(change.Agents)))
		}
		e.addSlopes(&l, t, terms, fractions)
	}
	for state, gain := range l.gains {
		l.repels = l.repels || fractions[state] == 0 && gain.limit() > rounding*e.size
	}
	return l
}

// addSlopes adds a transition's part of the Jacobian, given the leading term of each node at some fractions.
func (e *typedEquations) addSlopes(l *limits, t term, terms []leading, fractions []float64) {
	for _, s := range t.slopes {
		value := terms[s.node]
		if !model.IsRate(math.Abs(value.factor)) {
			continue
		}
		if t.guarded && t.needsAgentsOf(s.variable) && fractions[s.variable] < lastAgents && !value.vanishes() {
			value.order, l.guarded = -1, true
		} else if !value.isSmooth() {
			l.singular = true
		}
		for _, change := range t.free {
			for _, link := range e.follows[s.variable] {
				entry := &l.jacobian[change.State][link.free]
				*entry = entry.plus(value.times(float64(change.Agents) * link.factor))
			}
		}
	}
}

func (t term) needsAgentsOf(state int) bool {
	return slices.ContainsFunc(t.needs, func(need model.Term) bool { return need.State == state })
}

// matrix is the Jacobian, with the infinite entries made so many times as large as the largest finite one. An entry
// that vanishes keeps its sign, which decides the stability if nothing else does.
func (l limits) matrix(times float64) *mat.Dense {
	entries := slices.Concat(l.jacobian...)
	finite, infinite := 0.0, 0.0
	for _, entry := range entries {
		if entry.diverges() {
			infinite = max(infinite, math.Abs(entry.factor))
		} else {
			finite = max(finite, math.Abs(entry.limit()))
		}
	}
	if finite == 0 {
		finite = 1
	}
	values := make([]float64, len(entries))
	for i, entry := range entries {
		switch values[i] = entry.factor; {
		case entry.diverges():
			values[i] *= times * finite / infinite
		case entry.vanishes():
			values[i] *= trace
		}
	}
	return mat.NewDense(len(l.jacobian), len(l.jacobian), values)
}

// classifySingular finds the stability of a point from its limits. An eigenvalue is infinite if it grows with the
// numbers that stand for the infinite entries.
func (e *typedEquations) classifySingular(p *Point, r root, l limits) {
	const large = 1e6 // leaves the finite eigenvalues some digits
	steeper := *p
	steeper.classify(root{}, func([]float64) *mat.Dense { return l.matrix(16 * large) })
	p.classify(root{}, func([]float64) *mat.Dense { return l.matrix(large) })
	if p.MaxRealEigenvalue != 0 && steeper.MaxRealEigenvalue/p.MaxRealEigenvalue > 1.5 {
		p.MaxRealEigenvalue *= math.Inf(1)
	}
	if l.jumps { // the swarm may also move along the boundary, by other rates than those inside
		along := *p
		if along.classify(r, e.jacobianWith(0)); along.MaxRealEigenvalue >= 0 && p.Stable() {
			*p = along
		}
	}
	if l.repels {
		p.UnstableDirections, p.MaxRealEigenvalue, p.degenerate = max(p.UnstableDirections, 1), math.Inf(1), false
	}
	p.singular = l.singular
}

// newtonOnBoundary is Newton's method for a start on the boundary, where it stays. The infinite slopes that lead off
// the boundary are left out, since they would swamp those along it.
func (e *typedEquations) newtonOnBoundary(y []float64) (root, bool) {
	e.alongBoundary = true
	defer func() { e.alongBoundary = false }()
	return e.newton(y, 0)
}

// onBoundary moves y so that the states that are nearly empty are empty, and reports whether there are any.
func (e *typedEquations) onBoundary(y []float64) (moved []float64, found bool) {
	moved = slices.Clone(y)
	for i := range moved {
		if moved[i] < faint {
			moved[i], found = 0, true
		}
	}
	for state, links := range e.follows {
		if x := e.fraction(state, moved); x < faint && len(links) > 0 && !slices.Contains(e.free, state) {
			fullest := links[0]
			for _, l := range links {
				if moved[l.free] > moved[fullest.free] {
					fullest = l
				}
			}
			moved[fullest.free], found = max(0, moved[fullest.free]-x/fullest.factor), true
		}
	}
	return moved, found
}
