package spatial

import (
	"cmp"
	"math"
	"slices"

	"waggle/internal/expr"
)

// search bounds an agent's rates over all views, by branch and bound. Interval arithmetic gives a bound over a box of
// views, which is the tighter the smaller the box. So the box with the highest bound is cut in two, again and again.
// The highest bound over all boxes is valid whenever the search stops.
type search struct {
	*rules
	state      int
	leastShare float64 // of a state that has a neighbour at all
	whole      []expr.Interval
	free       []int // the sides of a box that the rates depend on

	inputs, bounds []expr.Interval // by variable and by node
	evaluated      int             // nodes so far
}

// box has a side for each watched state's share of the neighbours, and then these.
type box struct {
	sides []expr.Interval
	bound float64
}

const degreeSide, timeSide, xSide, ySide = 0, 1, 2, 3

func newSearch(r *rules, state int, around surroundings) *search {
	mostNeighbours, extent, p := around.mostNeighbours, around.extent, around.period
	rates := r.byState[state].rates
	s := &search{
		rules: r, state: state, leastShare: 1 / float64(max(mostNeighbours, 1)),
		inputs: make([]expr.Interval, r.variables.Count()), bounds: make([]expr.Interval, len(rates.Nodes)),
	}
	used := rates.Variables(rates.Outputs...)
	add := func(side expr.Interval, isUsed bool) {
		if s.whole = append(s.whole, side); isUsed {
			s.free = append(s.free, len(s.whole)-1)
		}
	}
	for _, watched := range r.watched {
		share := expr.Interval{High: float64(oneIf(!around.without.has(watched)))}
		add(share, slices.Contains(used, watched) || slices.Contains(used, r.variables.Near(watched)))
	}
	add(expr.Interval{High: float64(mostNeighbours)}, r.usesRawNumbers)
	add(expr.Interval{Low: p.start, High: p.end}, slices.Contains(used, r.variables.Time()))
	add(expr.Interval{Low: -extent, High: extent}, slices.Contains(used, r.variables.X()))
	add(expr.Interval{Low: -extent, High: extent}, slices.Contains(used, r.variables.Y()))
	return s
}

// maximize bounds the sum of some rates. It stops when cutting has long gained little, or has cost too much.
func (s *search) maximize(rates []expr.ID) float64 {
	const budget, budgetIfUnbounded, gain = 100_000, 2_000_000, 0.98
	boxes := []box{s.measure(s.whole, rates)}
	s.evaluated = 0
	for cuts, idle, toBeat := 0, 0, math.MaxFloat64; ; cuts, idle = cuts+1, idle+1 {
		top := boxes[len(boxes)-1]
		if top.bound < toBeat {
			idle, toBeat = 0, top.bound*gain
		}
		bounded := !math.IsInf(top.bound, 0)
		if s.evaluated > budgetIfUnbounded || bounded && (s.evaluated > budget || idle > 12+2*len(s.free)) {
			return top.bound
		}
		halves, ok := s.bestCut(top, rates, cuts)
		if !ok {
			return top.bound
		}
		boxes = boxes[:len(boxes)-1]
		for _, half := range halves {
			at, _ := slices.BinarySearchFunc(boxes, half, func(a, b box) int { return cmp.Compare(a.bound, b.bound) })
			boxes = slices.Insert(boxes, at, half)
		}
	}
}

// bestCut cuts a box across the side that leaves the lowest bounds. Where none is better, the sides take turns.
func (s *search) bestCut(b box, rates []expr.ID, turn int) (best [2]box, ok bool) {
	const finite = math.MaxFloat64 / 4
	least := math.Inf(1)
	for i := range s.free {
		side := s.free[(i+turn)%len(s.free)]
		if b.sides[side].IsPoint() {
			continue
		}
		var halves [2]box
		for half, part := range s.cut(side, b.sides[side]) {
			sides := slices.Clone(b.sides)
			sides[side] = part
			halves[half] = s.measure(sides, rates)
			halves[half].bound = min(halves[half].bound, b.bound)
		}
		sum := min(halves[0].bound, finite) + min(halves[1].bound, finite)
		if sum == 2*finite && s.isFiniteAtMiddle(b, side, rates) {
			sum = 1.5 * finite // more cuts across this side will find a bound
		}
		if sum < least {
			best, least, ok = halves, sum, true
		}
	}
	return best, ok
}

// isFiniteAtMiddle reports whether a box has a bound once one side is shrunk to a point.
func (s *search) isFiniteAtMiddle(b box, side int, rates []expr.ID) bool {
	sides := slices.Clone(b.sides)
	sides[side] = expr.Point(s.cut(side, sides[side])[1].Low)
	return !math.IsInf(s.measure(sides, rates).bound, 0)
}

// cut halves a side. A share is 0 or at least leastShare, and a degree is whole: both keep a divisor away from 0.
func (s *search) cut(side int, v expr.Interval) [2]expr.Interval {
	end := v.Low + float64((v.High-v.Low)/2)
	start := end
	switch isShare := side < len(s.watched); {
	case isShare && v.Low == 0:
		end, start = 0, s.leastShare
	case isShare && v.High > 8*v.Low:
		end = math.Sqrt(v.Low * v.High)
		start = end
	case side == len(s.watched)+degreeSide:
		end, start = math.Floor(end), math.Floor(end)+1
	}
	return [2]expr.Interval{{Low: v.Low, High: end}, {Low: start, High: v.High}}
}

// measure bounds the sum of some rates over a box. The shares add up to at most 1, which limits each.
func (s *search) measure(sides []expr.Interval, rates []expr.ID) box {
	const slack = 1e-12 // for the rounding of shares
	shares, others := sides[:len(s.watched)], sides[len(s.watched):]
	degree, spare := others[degreeSide], 1+slack
	for _, share := range shares {
		spare -= share.Low
	}
	if spare < 0 || spare < 1 && degree.High == 0 {
		return box{sides: sides} // no agent has such a view
	}
	for slot, state := range s.watched {
		low, high := shares[slot].Low*(1-slack), min(1, min(shares[slot].High, shares[slot].Low+spare)*(1+slack))
		own := float64(oneIf(state == s.state))
		s.inputs[state] = expr.Interval{Low: own + float64(s.others*low), High: own + float64(s.others*high)}
		if low > 0 {
			degree.Low = max(degree.Low, 1)
		}
		s.inputs[s.variables.Near(state)] = expr.Interval{Low: math.Ceil(low * degree.Low), High: math.Ceil(high * degree.High)}
	}
	s.inputs[s.variables.Degree()], s.inputs[s.variables.Time()] = degree, others[timeSide]
	s.inputs[s.variables.X()], s.inputs[s.variables.Y()] = others[xSide], others[ySide]
	own := &s.byState[s.state]
	own.rates.Bound(s.inputs, s.bounds)
	s.evaluated += len(s.bounds)
	b := box{sides: sides}
	for _, rate := range rates {
		b.bound += magnitude(s.bounds[rate])
	}
	return b
}
