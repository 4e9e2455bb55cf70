package expr

import (
	"fmt"
	"math"
)

// MaxTerms bounds the numbers, names and operations of a model, once every index, sum and call is written out.
const MaxTerms = 500_000

// largestEnd keeps a range where a float64 still holds every whole number.
const largestEnd = 1e15

// writer writes ranges and binomial coefficients out as plain operations, within the limit on terms. The Expander
// uses it where the numbers that shape them are typed, and Unroll where they are parameters.
type writer struct {
	graph *Graph
	terms *float64 // written so far
}

func (w writer) exhausted() bool { return *w.terms > MaxTerms }

// spend counts terms that are about to be written.
func (w writer) spend(terms float64) error {
	if *w.terms += terms; w.exhausted() {
		return fmt.Errorf("with this, the expressions have more than the limit of %d terms once their sums, products and "+
			`functions are written out; shorten the ranges, or name shared parts under "define"`, MaxTerms)
	}
	return nil
}

// overRange joins the terms for the whole numbers from first to last by Add or Mul. An empty range gives 0 or 1.
func (w writer) overRange(op Op, first, last float64, term func(m float64) ID) (ID, error) {
	for _, end := range [...]float64{first, last} {
		if !(math.Abs(end) <= largestEnd) {
			return 0, fmt.Errorf("this range has the end %v; keep its ends between -10^15 and 10^15", end)
		} else if end != math.Trunc(end) {
			return 0, fmt.Errorf("this range has the end %v, which is not a whole number; put it in floor(…) or ceil(…)", end)
		}
	}
	if err := w.spend(max(0, last-first+1)); err != nil {
		return 0, err
	}
	total := w.graph.Constant(truth(op == Mul))
	for m := first; m <= last && !w.exhausted(); m++ {
		total = w.graph.Apply(op, total, term(m))
	}
	return total, w.spend(0)
}

// choose writes n(n − 1)…(n − m + 1)/m!, which is 0 for a negative m. It multiplies and divides in turn, so that for a
// whole n each step gives a whole number, and m! never overflows.
func (w writer) choose(n ID, m float64) (ID, error) {
	g := w.graph
	if m != math.Trunc(m) {
		return 0, fmt.Errorf("choose(n, m) has m = %v, which is not a whole number; put it in floor(…) or round(…)", m)
	}
	if top, isConstant := g.ConstantOf(n); isConstant && top >= 0 && top == math.Trunc(top) {
		m = min(m, top-m) // The coefficients between the two may overflow.
	}
	if m < 0 {
		return g.Constant(0), nil
	}
	if err := w.spend(m); err != nil {
		return 0, err
	}
	if top, isConstant := g.ConstantOf(n); isConstant {
		product := 1.0
		for k := 0.0; k < m; k++ {
			product = float64(product*(top-k)) / (k + 1)
		}
		return g.literal(product), nil
	}
	const termsOfFactor = 5 // besides the one that is counted above
	if err := w.spend(termsOfFactor * m); err != nil {
		return 0, err
	}
	product := g.Constant(1)
	for k := 0.0; k < m; k++ {
		product = g.Apply(Mul, product, g.Apply(Sub, n, g.Constant(k)))
		if k > 0 && k == m-1 {
			// The two signs change no value. They make the vector kernel look the coefficient up in a table, which shows
			// that it is never negative. A sum of products whose factors may be negative would be left to float64.
			return g.Apply(Neg, g.Apply(Div, product, g.Constant(-m))), nil
		}
		product = g.Apply(Div, product, g.Constant(k+1))
	}
	return product, nil
}

// apply is Graph.Apply for the terms of a range, where x^0 is common. It is 1 whatever x is, and so costs the kernels
// nothing. Graph.Apply cannot drop it, because the nodes of a rate choose its random numbers.
func (w writer) apply(op Op, args ...ID) ID {
	if op == Pow && w.graph.is(args[1], 0) {
		return w.graph.Constant(1)
	}
	return w.graph.Apply(op, args...)
}

// checkOption says why a number names no option.
func checkOption(option float64, options int) error {
	if option < 1 || option > float64(options) || option != math.Trunc(option) {
		return fmt.Errorf("there is no option %v; options count from 1 to %d", option, options)
	}
	return nil
}
