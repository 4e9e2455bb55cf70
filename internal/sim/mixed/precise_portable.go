package mixed

import (
	"math"
	"math/bits"

	"waggle/internal/model"
	"waggle/internal/sim"
)

// turn gives each busy lane its next event, and returns those that had one before the bin's end. It defines the bits
// of the float64 assembly.
//
// One realization is a chain of operations that each wait for the last. The lanes take turns so that the processor
// can overlap them.
func (e *precise) turn(l *lanes, busy uint64) uint64 {
	for lane := range sim.EachLane(busy) {
		e.wait[lane] = logOfUniform(e.random.uniform(lane))
	}
	for lane := range sim.EachLane(busy) {
		total, before := e.sumRates(lane), e.left[lane]
		e.left[lane] += e.wait[lane] / (total * e.binWidth[0])
		if e.opens[lane] > 0 && e.stops(l, lane, before) || !(e.left[lane] > 0) {
			busy &^= 1 << lane
		}
	}
	last := &e.inUse[len(e.inUse)-1]
	for lane := range sim.EachLane(busy) {
		e.apply(lane, e.random.uniform(lane)*last.afterLoss[lane])
	}
	return busy
}

// sumRates fills a lane's running totals, and returns the last.
func (e *precise) sumRates(lane int) (total float64) {
	lane &= Lanes - 1 // spares the checks of bounds
	options, size := e.inUse, e.size[0]
	later, uncommitted := 0.0, size
	for i := len(options) - 1; i >= 0; i-- {
		o := &options[i]
		o.later[lane] = later
		later += o.signal[lane]
		uncommitted -= o.count[lane]
	}
	earlier := 0.0
	for i := range options {
		o := &options[i]
		total += float64(uncommitted * (o.discovery[0] + o.recruitment[0]*o.count[lane]/size))
		o.afterGain[lane] = total
		total += float64(o.count[lane] * (o.abandonment[0] + o.later[lane] + earlier))
		o.afterLoss[lane] = total
		earlier += o.signal[lane]
	}
	return total
}

// apply makes the event whose channel holds target.
func (e *precise) apply(lane int, target float64) {
	lane &= Lanes - 1
	var passed uint64
	for i := range e.inUse {
		o := &e.inUse[i]
		passed += reached64(target, o.afterGain[lane]) + reached64(target, o.afterLoss[lane])
	}
	o := &e.inUse[passed/2]
	change := math.Float64frombits(math.Float64bits(1) | passed<<63)
	o.area[lane] += float64(change * e.left[lane])
	e.setCount(o, lane, o.count[lane]+change)
}

func (e *precise) setCount(o *preciseOption, lane int, count float64) {
	o.count[lane] = count
	if e.sigma == nil {
		o.signal[lane] = o.inhibition[0] * (count / e.size[0])
	} else {
		o.signal[lane] = o.inhibition[0] * e.sigma[int(count)]
	}
}

// stops is quorumWatch.stops in float64.
func (e *precise) stops(l *lanes, lane int, before float64) bool {
	due := min(before, e.opens[lane])
	if e.left[lane] > due {
		return false
	}
	var committed [model.MaxOptions]int
	for i := range e.inUse {
		committed[i] = int(e.inUse[i].count[lane])
	}
	option, ok := e.quorum.Decided(committed[:len(e.inUse)])
	if ok {
		l.decideInBin(lane, option, due)
		e.opens[lane] = 0
	}
	return ok && l.stopAtQuorum
}

// reached64 is reached for float64.
func reached64(x, bound float64) uint64 {
	return ^(math.Float64bits(x) - math.Float64bits(bound)) >> 63
}

// pcgs is the generator PCG of math/rand/v2 in every lane, laid out in rows for the assembly.
type pcgs struct{ high, low [Lanes]uint64 }

// uniform returns the midpoint of one of 2⁵² equal parts of (0, 1).
func (p *pcgs) uniform(lane int) float64 {
	const (
		multiplierHigh, multiplierLow = 2549297995355413924, 4865540595714422341
		incrementHigh, incrementLow   = 6364136223846793005, 1442695040888963407
		mixer                         = 0xda942042e4dd58b5
	)
	lane &= Lanes - 1
	high, low := bits.Mul64(p.low[lane], multiplierLow)
	high += p.high[lane]*multiplierLow + p.low[lane]*multiplierHigh
	low, carry := bits.Add64(low, incrementLow, 0)
	high += incrementHigh + carry
	p.high[lane], p.low[lane] = high, low

	high = (high ^ high>>32) * mixer
	high = (high ^ high>>48) * (low | 1)
	return math.Float64frombits(high>>12|math.Float64bits(1)) - (1 - 0x1p-53)
}

// logOfUniform has the bits of portmath.Log for 2⁻⁵³ ≤ u < 1, where it needs no branch.
func logOfUniform(u float64) float64 {
	// u = 2ᵉ·m with m in [√½, √2), and ln m = 2·atanh s with s = (m−1)/(m+1).
	const sqrtHalf = 0x3fe6a09e667f3bcd
	x := math.Float64bits(u) - sqrtHalf
	m := math.Float64frombits(x&(1<<52-1) + sqrtHalf)
	s := (m - 1) / (m + 1)
	square := float64(s * s)
	step := func(sum, coefficient float64) float64 { return float64(sum*square) + coefficient }
	sum := step(step(step(step(step(2.0/21, 2.0/19), 2.0/17), 2.0/15), 2.0/13), 2.0/11)
	sum = step(step(step(step(step(sum, 2.0/9), 2.0/7), 2.0/5), 2.0/3), 2)
	return float64(float64(int64(x)>>52)*math.Ln2) + float64(s*sum)
}
