package meanfield

import (
	"context"
	"math"
	"math/rand/v2"
)

// box is an interval of fractions for each option of a face.
type box struct{ lo, hi vector }

// search finds a face's roots by branch and prune: it discards only boxes that
// provably hold none, so no root hides in a sigmoid's narrow step. It reports
// whether it covered the face before the budget, counted in boxes, ran out.
func (f *face) search(ctx context.Context, budget *int, found func(root)) bool {
	var whole box
	for i := range f.options {
		whole.hi[i] = 1
	}
	for stack := []box{whole}; len(stack) > 0; {
		if *budget--; *budget < 0 || ctx.Err() != nil {
			return false
		}
		b := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if !f.narrow(&b) {
			continue
		}
		if f.width(&b) > smallestBox {
			side, upper := f.vaguest(&b), b
			b.hi[side] = (b.lo[side] + b.hi[side]) / 2
			upper.lo[side] = b.hi[side]
			stack = append(stack, b, upper)
		} else if r, ok := f.newton(f.centre(&b)); ok {
			found(r)
		}
	}
	return true
}

func (f *face) width(b *box) (width float64) {
	for i := range f.options {
		width = max(width, b.hi[i]-b.lo[i])
	}
	return width
}

// vaguest returns the side along which the fraction and its σ vary most.
func (f *face) vaguest(b *box) (side int) {
	const sigmaWeight = 4 // took the fewest boxes on the paper's responses
	most := 0.0
	for i := range f.options {
		lo, hi := f.response.Range(b.lo[i], b.hi[i])
		if width := b.hi[i] - b.lo[i]; width > smallestBox && width+sigmaWeight*(hi-lo) > most {
			side, most = i, width+sigmaWeight*(hi-lo)
		}
	}
	return side
}

func (f *face) centre(b *box) (x vector) {
	for i := range f.options {
		x[i] = (b.lo[i] + b.hi[i]) / 2
	}
	return x
}

// narrow shrinks a box for as long as that pays, and reports whether any is left.
func (f *face) narrow(b *box) bool {
	if !f.order(b) {
		return false
	}
	var sigma box
	for i := range f.options {
		sigma.lo[i], sigma.hi[i] = f.response.Range(b.lo[i], b.hi[i])
	}
	for {
		before := f.width(b)
		if !f.respond(b, &sigma) || !f.krawczyk(b, &sigma) {
			return false
		}
		if after := f.width(b); after >= 0.75*before || after <= smallestBox {
			return true
		}
	}
}

// order keeps only the part of a box in which equal options have falling fractions. The roots in the rest are mirror
// images, and there are up to 120 of each among five options.
func (f *face) order(b *box) bool {
	for j := range f.options {
		for i := range j {
			if f.options[i] != f.options[j] {
				continue
			}
			b.lo[i], b.hi[j] = max(b.lo[i], b.lo[j]-smallestBox), min(b.hi[j], b.hi[i]+smallestBox)
			if b.lo[i] > b.hi[i] || b.lo[j] > b.hi[j] {
				return false
			}
		}
	}
	return true
}

// respond confines each option to its best responses to the others' intervals.
func (f *face) respond(b, sigma *box) bool {
	n := len(f.options)
	for i, o := range f.options {
		const slack = 4 * rounding
		lo, okLo := bestResponse(o, uncommitted(b.hi[:n])+b.hi[i]-slack, leaveRate(f.options, &sigma.hi, i)*(1+slack))
		hi, okHi := bestResponse(o, uncommitted(b.lo[:n])+b.lo[i]+slack, leaveRate(f.options, &sigma.lo, i)*(1-slack))
		if !okHi {
			hi = uncommitted(b.lo[:n]) + b.lo[i]
		}
		if !okLo {
			lo = 0
		}
		if lo <= b.lo[i] && hi >= b.hi[i] {
			continue
		}
		if b.lo[i], b.hi[i] = max(b.lo[i], lo), min(b.hi[i], hi); b.lo[i] > b.hi[i] {
			return false
		}
		sigma.lo[i], sigma.hi[i] = f.response.Range(b.lo[i], b.hi[i])
	}
	return true
}

// krawczyk takes an interval Newton step. With the Jacobian over the box within
// J ± spread, every root lies within |J⁻¹|·spread·radius of centre − J⁻¹·residual.
func (f *face) krawczyk(b, sigma *box) bool {
	centre := f.centre(b)
	residual, doubt := f.linearize(&centre)
	f.boundJacobian(b, sigma)
	for i := range f.options {
		for j := range f.options {
			doubt[i] += f.spread[i][j] * (b.hi[j] - b.lo[j]) / 2
		}
	}
	if !f.jacobian.invert(f.inverse) {
		return true
	}
	slack := inverseError * f.width(b)
	for i := range f.options {
		x, radius := centre[i], slack
		for j := range f.options {
			x -= f.inverse[i][j] * residual[j]
			radius += math.Abs(f.inverse[i][j]) * (doubt[j] + inverseError*math.Abs(residual[j]))
		}
		if b.lo[i], b.hi[i] = max(b.lo[i], x-radius), min(b.hi[i], x+radius); b.lo[i] > b.hi[i] {
			return false
		}
	}
	return true
}

// boundJacobian sets f.jacobian ± f.spread to enclose the Jacobian over a box.
func (f *face) boundJacobian(b, sigma *box) {
	n := len(f.options)
	var slope box
	for i := range n {
		slope.lo[i], slope.hi[i] = f.response.SlopeRange(b.lo[i], b.hi[i])
	}
	for i, o := range f.options {
		commitLo, commitHi, weightLo, weightHi, ownLo, ownHi := o.Recruitment, o.Recruitment, 1.0, 1.0, 0.0, 0.0
		if o.Discovery > 0 {
			weightLo, weightHi = b.lo[i], b.hi[i]
			commitLo, commitHi = o.Discovery+o.Recruitment*weightLo, o.Discovery+o.Recruitment*weightHi
			ownLo = o.Recruitment*uncommitted(b.hi[:n]) - leaveRate(f.options, &sigma.hi, i)
			ownHi = o.Recruitment*uncommitted(b.lo[:n]) - leaveRate(f.options, &sigma.lo, i)
		}
		for j, rival := range f.options {
			lo, hi := ownLo, ownHi
			if j != i {
				lo = -rival.Inhibition * max(weightLo*slope.hi[j], weightHi*slope.hi[j])
				hi = -rival.Inhibition * min(weightLo*slope.lo[j], weightHi*slope.lo[j])
			}
			lo, hi = lo-commitHi, hi-commitLo
			f.jacobian[i][j], f.spread[i][j] = (lo+hi)/2, (hi-lo)/2+8*rounding*math.Abs(lo+hi)
		}
	}
}

// probe looks for roots from chosen starts, where the search had to give up: each
// option alone, all alike, and seeded random coalitions. Best responses carry a
// start towards a stable point, and Newton's method alone finds saddles.
func (f *face) probe(found func(root)) {
	n := len(f.options)
	random := rand.New(rand.NewPCG(1, 1))
	for start := range 4*n + 1 {
		var x vector
		switch {
		case start < n:
			x[start] = 0.9
		case start == n:
		default:
			coalition := random.Perm(n)[:min(n, 2+random.IntN(3))]
			for _, i := range coalition {
				x[i] = 0.6 / float64(len(coalition))
			}
		}
		for _, rounds := range []int{1, 200} {
			f.relax(&x, rounds)
			if r, ok := f.newton(x); ok {
				found(r)
			}
		}
	}
}

// relax moves every option half way to its best response, in turn, for some rounds.
func (f *face) relax(x *vector, rounds int) {
	var sigma vector
	for i := range f.options {
		sigma[i] = f.response.At(x[i])
	}
	for range rounds {
		for i, o := range f.options {
			if best, ok := bestResponse(o, uncommitted(x[:len(f.options)])+x[i], leaveRate(f.options, &sigma, i)); ok {
				x[i] = (x[i] + max(best, 0)) / 2
				sigma[i] = f.response.At(x[i])
			}
		}
	}
}
