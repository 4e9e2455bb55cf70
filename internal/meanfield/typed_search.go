package meanfield

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// span is an interval of fractions.
type span struct{ lo, hi float64 }

func (s span) width() float64 { return s.hi - s.lo }

// add includes an interval times a factor.
func (s *span) add(factor, lo, hi float64) {
	s.lo += min(factor*lo, factor*hi)
	s.hi += max(factor*lo, factor*hi)
}

// typedSearch covers the simplex of a network with boxes, which have a span for each free state.
type typedSearch struct {
	*typedEquations
	ranges  []expr.Interval // by node: see knownRanges
	states  []expr.Interval // the counts in the present box
	bounds  []expr.Interval // by node
	slopes  [][]span        // the Jacobian over the present box
	effects []float64       // by free state: how much the equations vary along it
}

func newTypedSearch(e *typedEquations) *typedSearch {
	s := &typedSearch{
		typedEquations: e,
		ranges:         e.knownRanges(),
		states:         make([]expr.Interval, len(e.counts)),
		bounds:         make([]expr.Interval, len(e.graph.Nodes)),
		effects:        make([]float64, len(e.free)),
	}
	for range e.free {
		s.slopes = append(s.slopes, make([]span, len(e.free)))
	}
	return s
}

// run returns the points that it finds before so many nodes are evaluated, and whether they are shown to be all.
func (s *typedSearch) run(budget int) (points []Point, covered bool) {
	covered = true
	for stack := [][]span{slices.Repeat([]span{{lo: 0, hi: 1}}, len(s.free))}; len(stack) > 0; {
		// Degenerate points by the dozen lie on a continuum, which no number of boxes covers.
		if thinned, _ := thinContinuum(points); s.evaluated > budget || len(points)-len(thinned) > 24 {
			return points, false
		}
		if s.ctx.Err() != nil {
			return points, false
		}
		b := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !s.narrow(b) {
			continue
		}
		if widest(b) > smallestBox {
			stack = append(stack, b, s.split(b))
			continue
		}
		roots, explained := s.rootsIn(b)
		for _, r := range roots {
			points = s.include(points, r)
		}
		covered = covered && explained
	}
	return points, covered
}

// rootsIn hands a box of the smallest width to Newton's method. It also reports whether it is known why the bounds
// could not drop the box: it has a root, or it touches a place on the boundary where the rates jump or are 0/0.
func (s *typedSearch) rootsIn(b []span) (roots []root, explained bool) {
	y := s.inside(b)
	explained = s.atJump(b)
	keep := func(r root, found bool) {
		if found {
			roots = append(roots, r)
			explained = explained || floats.Distance(r.x, y, math.Inf(1)) < 10*blurred
		}
	}
	keep(s.newton(y, 0))
	if edge, isNear := s.onBoundary(y); isNear && s.mayBeSingular {
		// From inside, Newton's method need not reach a singular point.
		keep(s.newton(edge, 0))
		keep(s.newtonOnBoundary(edge))
		explained = explained || slices.ContainsFunc(s.terms, s.mayBeUndefined)
	}
	return roots, explained
}

// mayBeUndefined reports whether a rate may be infinite, or no number, in the present box.
func (s *typedSearch) mayBeUndefined(t term) bool {
	return s.bounds[t.rate].MaybeNaN || math.IsInf(s.bounds[t.rate].High, 1)
}

func widest(b []span) (width float64) {
	for _, side := range b {
		width = max(width, side.width())
	}
	return width
}

// aboveZero starts the part of a span that leaves 0 out.
const aboveZero = 1e-200

// atJump reports whether a box touches a face of the simplex from the inside. The rates may balance there in the
// limit, and not on the face.
func (s *typedSearch) atJump(b []span) bool {
	return slices.ContainsFunc(b, func(side span) bool { return side.lo == aboveZero })
}

// split cuts a box in two, and returns the upper part. Where σ jumps at 0, it first parts the faces from the inside.
func (s *typedSearch) split(b []span) []span {
	upper := slices.Clone(b)
	if side := slices.IndexFunc(b, func(side span) bool { return side.lo == 0 && side.hi > 0 }); side >= 0 && s.jumpsAtZero {
		b[side].hi, upper[side].lo = 0, aboveZero
		return upper
	}
	// The side along which the equations vary most, unless it is already far narrower than another.
	side, limit := -1, max(smallestBox, widest(b)/1024)
	for i := range b {
		if b[i].width() > limit && (side < 0 || s.effects[i] > s.effects[side]) {
			side = i
		}
	}
	b[side].hi = (b[side].lo + b[side].hi) / 2
	upper[side].lo = b[side].hi
	return upper
}

// narrow shrinks a box for as long as that pays, and reports whether any is left.
func (s *typedSearch) narrow(b []span) bool {
	for {
		before := widest(b)
		for i := range b {
			s.effects[i] = b[i].width()
		}
		if !s.keepInSimplex(b) {
			return false
		}
		if s.bound(0, len(s.rates.Nodes)); !s.mayBalance() {
			return false
		}
		if s.bound(len(s.rates.Nodes), len(s.bounds)); s.boundJacobian(b) && s.isContinuous() && !s.krawczyk(b) {
			return false
		}
		if after := widest(b); after >= 0.75*before || after <= smallestBox || s.ctx.Err() != nil {
			return true
		}
	}
}

// keepInSimplex cuts off where a state would be negative, and sets the counts' intervals.
func (s *typedSearch) keepInSimplex(b []span) bool {
	for state, links := range s.follows {
		x := s.spanOf(state, b)
		slack := x.hi + 4*rounding
		if slack < 0 {
			return false
		}
		for _, l := range links {
			if side := &b[l.free]; l.factor < 0 {
				side.hi = min(side.hi, side.lo-slack/l.factor)
			} else {
				side.lo = max(side.lo, side.hi-slack/l.factor)
			}
		}
	}
	for state := range s.follows {
		x := s.spanOf(state, b)
		s.states[state] = expr.Interval{Low: max(x.lo, 0) * s.size, High: min(max(x.hi, 0), 1) * s.size}
	}
	return true
}

func (s *typedSearch) spanOf(state int, b []span) span {
	x := span{lo: s.offsets[state], hi: s.offsets[state]}
	for _, l := range s.follows[state] {
		x.add(l.factor, b[l.free].lo, b[l.free].hi)
	}
	if len(s.follows[state]) > 0 && s.offsets[state] != 0 {
		x.add(rounding, -1, 1)
	}
	return x
}

// bound is Graph.Bound for some of the nodes, within their known ranges.
func (s *typedSearch) bound(first, end int) {
	for id := first; id < end; id++ {
		switch n := &s.graph.Nodes[id]; n.Op {
		case expr.Constant:
			s.bounds[id] = expr.Point(n.Value)
		case expr.Variable:
			s.bounds[id] = s.states[n.Variable]
		default:
			v := s.graph.Enclose(n.Op, s.bounds[n.Args[0]], s.bounds[n.Args[1]], s.bounds[n.Args[2]])
			if known := s.ranges[id]; known.High > 0 {
				v.Low, v.High = min(max(v.Low, known.Low), known.High), max(min(v.High, known.High), known.Low)
			}
			s.bounds[id] = v
		}
	}
	s.evaluated += boundCost * (end - first)
}

// mayBalance reports whether each state's gains and losses can be equal in the box.
func (s *typedSearch) mayBalance() bool {
	net := make([]span, len(s.follows))
	for _, t := range s.terms {
		rate := s.bounds[t.rate]
		// A rate that is no number counts as 0 where its agents are missing. Anywhere else it rules out a fixed point.
		if rate.MaybeNaN && slices.ContainsFunc(t.needs, func(need model.Term) bool { return s.states[need.State].Low < 1 }) {
			rate.Low = 0
		}
		for _, change := range t.changes {
			net[change.State].add(float64(change.Agents), rate.Low*(1-8*rounding), rate.High*(1+8*rounding))
		}
	}
	return !slices.ContainsFunc(net, func(v span) bool { return v.lo > 0 || v.hi < 0 })
}

// isContinuous reports whether no rate can jump within the box.
func (s *typedSearch) isContinuous() bool {
	for id, n := range s.rates.Nodes {
		v, first := s.bounds[id], s.bounds[n.Args[0]]
		if mayJump(n.Op, v, first) || n.Op == expr.Sigma && s.jumpsAtZero && first.Low <= 0 && !v.IsPoint() {
			return false
		}
	}
	return true
}

// boundJacobian sets slopes and effects, unless a slope has no bound.
func (s *typedSearch) boundJacobian(b []span) bool {
	for _, row := range s.slopes {
		clear(row)
	}
	for _, t := range s.terms {
		for _, slope := range t.slopes {
			v := s.bounds[slope.node]
			if v.MaybeNaN || math.IsInf(v.High-v.Low, 0) {
				return false
			}
			for _, change := range t.free {
				for _, l := range s.follows[slope.variable] {
					s.slopes[change.State][l.free].add(float64(change.Agents)*l.factor, v.Low, v.High)
				}
			}
		}
	}
	clear(s.effects)
	for _, row := range s.slopes {
		for j, v := range row {
			s.effects[j] += max(-v.lo, v.hi) * b[j].width()
		}
	}
	return true
}

// inside is the box's centre or, if that is outside the simplex, a place nearer its lowest corner.
func (s *typedSearch) inside(b []span) []float64 {
	y := make([]float64, len(b))
	for _, share := range [...]float64{0.5, 0.25, 0.1, 0} {
		for i, side := range b {
			y[i] = side.lo + share*side.width()
		}
		if s.inSimplex(y) {
			break
		}
	}
	return y
}

// krawczyk takes an interval Newton step from a place y in the box. With the Jacobian over the box within J ± spread,
// every root lies within |J⁻¹|·spread·radius of y − J⁻¹·residual.
func (s *typedSearch) krawczyk(b []span) bool {
	y := s.inside(b)
	if !s.inSimplex(y) {
		return true
	}
	s.linearize(y, 0)
	doubt := s.noise
	for i, row := range s.slopes {
		doubt[i] += inverseError * math.Abs(s.residual[i])
		for j, v := range row {
			s.jacobian[i][j] = (v.lo + v.hi) / 2
			doubt[i] += (v.width()/2 + 8*rounding*math.Abs(v.lo+v.hi)) * (b[j].hi - y[j])
		}
	}
	if !s.jacobian.invert(s.inverse) {
		return true
	}
	slack := inverseError * widest(b)
	for i, row := range s.inverse {
		x, radius := y[i], slack+4*rounding*y[i]
		for j, entry := range row {
			x -= entry * s.residual[j]
			radius += math.Abs(entry) * doubt[j]
		}
		if b[i].lo, b[i].hi = max(b[i].lo, x-radius), min(b[i].hi, x+radius); b[i].lo > b[i].hi {
			return false
		}
	}
	return true
}
