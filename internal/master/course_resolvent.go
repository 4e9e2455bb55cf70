package master

import (
	"context"

	"gonum.org/v1/gonum/floats"
)

// resolvent is R = (I − hQ)⁻¹ for a chain's generator Q. It takes a distribution to where the chain is after a random
// time, which is exponential with the mean h. Its factors come from the elimination that never subtracts, so a slow
// rate keeps its digits beside fast ones. They are then held in float64, since the vectors that R takes have signs.
type resolvent struct {
	*plan
	h       float64
	numbers []float64 // laid out as those of factors

	x, border []float64 // scratch
}

func newResolvent(ctx context.Context, p *plan, h float64) (*resolvent, error) {
	f, err := factorizeLeaking(ctx, p, widen(1/h))
	if err != nil {
		return nil, err
	}
	r := &resolvent{plan: p, h: h, numbers: make([]float64, len(f.numbers)), x: make([]float64, len(p.order))}
	for i, x := range f.numbers {
		r.numbers[i] = flushed(x.float())
	}
	return r, nil
}

// apply is factors.follow for a chain that ends at the rate 1/h: the chance to end in a state is the time there over h.
func (r *resolvent) apply(after, before []float64) {
	for position, state := range r.order {
		r.x[position] = before[state]
	}
	r.forward()
	r.backward()
	for position, state := range r.order {
		after[state] = flushed(r.x[position] / r.h)
	}
}

func (r *resolvent) forward() {
	numbers := r.numbers
	for i := range r.fronts {
		f := &r.fronts[i]
		own, width := r.x[f.pivots.first:f.pivots.end], f.states()
		r.border = resized(r.border, len(f.border))
		clear(r.border)
		for k := range own {
			own[k] = flushed(own[k])
			probabilities := numbers[k*width:][:width]
			floats.AddScaled(own[k+1:], own[k], probabilities[k+1:len(own)])
			floats.AddScaled(r.border, own[k], probabilities[len(own):])
		}
		for j, position := range f.border {
			r.x[position] += r.border[j]
		}
		numbers = numbers[f.kept():]
	}
}

func (r *resolvent) backward() {
	end := len(r.numbers)
	for i := len(r.fronts) - 1; i >= 0; i-- {
		f := &r.fronts[i]
		end -= f.kept()
		own, width, numbers := r.x[f.pivots.first:f.pivots.end], f.states(), r.numbers[end:]
		fromBorder := numbers[len(own)*width:]
		for j, position := range f.border {
			floats.AddScaled(own, r.x[position], fromBorder[j*len(own):][:len(own)])
		}
		for k := len(own) - 1; k >= 0; k-- {
			row := numbers[k*width:]
			own[k] = flushed(own[k] / row[k])
			floats.AddScaled(own[:k], own[k], row[:k])
		}
	}
}
