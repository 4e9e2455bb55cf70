package compile

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// sum is a value in the making. Its constants stay in float64 until an instruction needs them, so they fold.
// A sum of several terms has none that is negative, so it loses nothing to cancellation.
type sum []term

// term is scale times the factors, which are in the order of their rows.
type term struct {
	scale   float64
	factors []*factor
}

// factor is a row, and what is known of it.
type factor struct {
	row Row
	facts

	// The row is also offset + slope·base, which MulAdd can work out on its way.
	offset, slope float64
	base          Row

	form *form // if the row holds one
	// zeroAt, if not nil, reports whether the row is sure to be 0 where a state has some count.
	zeroAt func(state, count int) bool
}

// facts is what holds for a value in every state of the swarm.
type facts struct {
	least, most float64 // bound its size, where that is neither 0 nor infinite
	lost        float64 // bounds what it may have lost by underflow, beyond the usual relative error
	zero        bool    // it may be 0
	signed      bool    // it may be negative
	wild        bool    // it may be infinite or NaN
}

// either is the facts of a value that is one of two.
func (f facts) either(g facts) facts {
	return facts{
		least: min(f.least, g.least), most: max(f.most, g.most), lost: max(f.lost, g.lost),
		zero: f.zero || g.zero, signed: f.signed || g.signed, wild: f.wild || g.wild,
	}
}

// plain reports whether the value is a number, and positive just where the float64 graph's is not 0.
func (f facts) plain() bool { return !f.signed && !f.wild && f.lost == 0 }

func (t term) facts() facts {
	size := math.Abs(t.scale)
	f := facts{least: size, most: size, signed: t.scale < 0}
	trough := min(size, 1) // the smallest that a partial product can be, in any order
	for _, g := range t.factors {
		f.lost = float64(f.lost*g.most) + float64(f.most*g.lost)
		f.least *= g.least
		f.most *= g.most
		f.zero, f.signed, f.wild = f.zero || g.zero, f.signed || g.signed, f.wild || g.wild
		trough *= min(g.least, 1)
	}
	if trough < 0x1p-120 {
		f.lost += float64(0x1p-140 * t.peak())
		f.zero = true
	}
	return f
}

// peak is the largest that a partial product can be, in any order.
func (t term) peak() float64 {
	peak := max(math.Abs(t.scale), 1)
	for _, f := range t.factors {
		peak *= max(f.most, 1)
	}
	return peak
}

func (s sum) facts() facts {
	total := facts{least: math.Inf(1), zero: true}
	for _, t := range s {
		f := t.facts()
		total.least = min(total.least, f.least)
		total.most += f.most
		total.lost += f.lost
		total.zero, total.signed, total.wild = total.zero && f.zero, total.signed || f.signed, total.wild || f.wild
	}
	return total
}

// fits reports whether a float32 holds every step towards the sum, and the product of any two scales.
func (s sum) fits() bool {
	const mostFactors = 32 // keeps the rounding errors, and the squares of squares, few
	for _, t := range s {
		size := math.Abs(t.scale)
		if !(size >= 0x1p-60 && size <= 0x1p60 && t.peak() <= 0x1p100) || len(t.factors) > mostFactors {
			return false
		}
	}
	return true
}

// zeroAt reports whether the sum is sure to be 0 where a state has some count.
func (s sum) zeroAt(state, count int) bool {
	vanishes := func(f *factor) bool { return f.zeroAt != nil && f.zeroAt(state, count) }
	for _, t := range s {
		if t.facts().wild || !slices.ContainsFunc(t.factors, vanishes) {
			return false
		}
	}
	return true
}

func constant(x float64) sum {
	if x == 0 {
		return nil
	}
	return sum{{scale: x}}
}

func (f *factor) sum() sum { return sum{{scale: 1, factors: []*factor{f}}} }

func byRow(f, g *factor) int { return cmp.Compare(f.row, g.row) }

// plus adds two sums, and joins the terms that have the same factors.
func (s sum) plus(more sum) sum {
	s = slices.Clone(s)
	for _, t := range more {
		alike := func(u term) bool { return slices.EqualFunc(t.factors, u.factors, sameRow) }
		if i := slices.IndexFunc(s, alike); i >= 0 {
			s[i].scale += t.scale
		} else {
			s = append(s, t)
		}
	}
	return s
}

func sameRow(f, g *factor) bool { return f.row == g.row }

func (s sum) scaled(by float64) sum {
	s = slices.Clone(s)
	for i := range s {
		s[i].scale *= by
	}
	return s
}

// times multiplies two sums that are not empty. It never multiplies out.
func (c *code) times(a, b sum) sum {
	x, y := c.asTerm(a), c.asTerm(b)
	factors := slices.Concat(x.factors, y.factors)
	slices.SortStableFunc(factors, byRow)
	return sum{{scale: x.scale * y.scale, factors: factors}}
}

func (c *code) asTerm(s sum) term {
	if len(s) == 1 {
		return s[0]
	}
	return c.asFactor(s).sum()[0]
}

// asFactor puts a sum in a row.
func (c *code) asFactor(s sum) *factor {
	f := &factor{facts: s.facts(), slope: 1, zeroAt: s.zeroAt}
	var varying sum
	for _, t := range s {
		if len(t.factors) == 0 {
			f.offset += t.scale
		} else {
			varying = append(varying, t)
		}
	}
	switch len(varying) {
	case 0:
		f.row = c.constant(float32(f.offset))
		f.offset, f.base = 0, f.row
		return f
	case 1:
		f.slope, f.base = varying[0].scale, c.product(varying[0].factors)
	default:
		slices.SortStableFunc(varying, func(t, u term) int { return cmp.Compare(t.lastRow(), u.lastRow()) })
		f.base = c.total(varying)
	}
	f.row = c.mulAdd(c.zero, c.one, f.offset, f.slope, f.base)
	return f
}

func (t term) lastRow() Row { return t.factors[len(t.factors)-1].row }

// total adds terms that are in the order of their last rows. It parts long sums where the bits of those rows part, so
// the k sums that each leave out one of k terms share most of their work: k·log k instructions, not k².
func (c *code) total(s sum) Row {
	if len(s) <= 3 {
		return c.addSum(c.zero, s)
	}
	middle := len(s) / 2
	if first, last := s[0].lastRow(), s[len(s)-1].lastRow(); first != last {
		bit := bits.Len32(uint32(first^last)) - 1
		middle = slices.IndexFunc(s, func(t term) bool { return t.lastRow()>>bit == last>>bit })
	}
	return c.mulAdd(c.total(s[:middle]), c.one, 0, 1, c.total(s[middle:]))
}

func (c *code) addSum(onto Row, s sum) Row {
	for _, t := range s {
		onto = c.addTerm(onto, t)
	}
	return onto
}

// addRate is addSum for the running total, which must never be −0: a wait divided by that would end before it began.
func (c *code) addRate(onto Row, s sum) Row {
	for _, t := range s {
		next := c.addTerm(onto, t)
		if onto == c.zero && len(t.factors) == 1 && next == t.factors[0].base {
			next = c.emit(Instruction{Op: MulAdd, A: c.one, Y: 1, B: next, C: c.zero})
		}
		onto = next
	}
	return onto
}

// addTerm takes one instruction for up to two factors, of which one may be a constant plus a multiple of a row.
func (c *code) addTerm(onto Row, t term) Row {
	if len(t.factors) == 0 {
		return c.mulAdd(onto, c.one, t.scale, 0, c.zero)
	}
	i := slices.IndexFunc(t.factors, func(f *factor) bool { return f.base != f.row })
	if i < 0 {
		i = len(t.factors) - 1
	}
	inner, others := t.factors[i], slices.Delete(slices.Clone(t.factors), i, i+1)
	return c.mulAdd(onto, c.product(others), t.scale*inner.offset, t.scale*inner.slope, inner.base)
}

func (c *code) product(factors []*factor) Row {
	switch len(factors) {
	case 0:
		return c.one
	case 1:
		return factors[0].row
	}
	return c.addTerm(c.zero, term{scale: 1, factors: factors})
}

// factored takes out the factors that all terms have: d·U + r·U·A becomes U·(d + r·A), which is one instruction.
func (c *code) factored(s sum) sum {
	if len(s) < 2 {
		return s
	}
	for _, f := range s[0].factors {
		var rest sum
		for _, t := range s {
			if i := slices.IndexFunc(t.factors, func(g *factor) bool { return sameRow(f, g) }); i >= 0 {
				rest = append(rest, term{scale: t.scale, factors: slices.Delete(slices.Clone(t.factors), i, i+1)})
			}
		}
		if len(rest) < len(s) {
			continue
		}
		if product := c.times(f.sum(), c.factored(rest)); product.fits() {
			return product
		}
	}
	return s
}
