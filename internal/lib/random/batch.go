package random

import "math"

// BatchSize is how many numbers Batches draws at a time.
const BatchSize = 256

// Batches draws many numbers at a time. It is four sources that take turns, so that one vector instruction serves all.
type Batches struct{ s0, s1, s2, s3 [4]uint64 }

// Batches forks them from a source.
func (s *Source) Batches() (b Batches) {
	for i := range b.s0 {
		b.setSource(i, s.Fork())
	}
	return b
}

func (b *Batches) source(i int) Source { return Source{b.s0[i], b.s1[i], b.s2[i], b.s3[i]} }

func (b *Batches) setSource(i int, s Source) {
	b.s0[i], b.s1[i], b.s2[i], b.s3[i] = s.s0, s.s1, s.s2, s.s3
}

// TicksPerWait is the mean waiting time in the unit of Arrivals. A batch would have to last twice its mean to overflow,
// which has a probability below 10⁻³⁴.
const TicksPerWait = 1 << 22

// Arrivals draws the times of a Poisson process that starts at 0, and 64 random bits to go with each. A wait is right to
// 4·10⁻⁷ of itself, or of the mean if that is more.
func (b *Batches) Arrivals(ticks *[BatchSize]int32, numbers *[BatchSize]uint64) {
	fill(b, numbers[:BatchSize/2])
	addUpWaits((*[BatchSize / 2]uint64)(numbers[:]), ticks)
	fill(b, numbers[:])
}

// fillInGo takes a length that is a multiple of four, and not 0.
func fillInGo(b *Batches, numbers []uint64) {
	for first := range b.s0 {
		s := b.source(first)
		for i := first; i < len(numbers); i += len(b.s0) {
			numbers[i], s = s.next()
		}
		b.setSource(first, s)
	}
}

func addUpWaitsInGo(numbers *[BatchSize / 2]uint64, ticks *[BatchSize]int32) {
	for i, x := range numbers {
		ticks[2*i], ticks[2*i+1] = int32(uint32(x)>>1|1), int32(x>>33|1)
	}
	toWaits(ticks[:])
	var now int32
	for i, wait := range ticks {
		now += wait
		ticks[i] = now
	}
}

// rootHalf is √½ as the bits of a float32.
const rootHalf = 0x3f3504f3

// logTerms are, in ticks, ln 2 and the coefficients 2/1, 2/3, … of the series of 2·atanh.
var logTerms = [...]float32{
	math.Ln2 * TicksPerWait, 2 * TicksPerWait, 2. / 3 * TicksPerWait, 2. / 5 * TicksPerWait, 2. / 7 * TicksPerWait,
}

// toWaits replaces each positive number n by −ln(n/2³¹) in ticks.
func toWaits(numbers []int32) {
	const fractionBits = 23
	const rounder = 0x1.8p52 // adding it leaves the nearest whole number in the low bits
	ln2, c1, c3, c5, c7 := logTerms[0], logTerms[1], logTerms[2], logTerms[3], logTerms[4]
	for i, n := range numbers {
		// n/2³¹ = m/2ᵏ with m in [√½, √2), and −ln m = 2·atanh((1 − m)/(1 + m)).
		shifted := math.Float32bits(float32(n)) - rootHalf
		k, m := 31-int32(shifted>>fractionBits), math.Float32frombits(shifted%(1<<fractionBits)+rootHalf)
		s := (1 - m) / (1 + m)
		square := float32(s * s)
		sum := float32(c7*square) + c5
		sum = float32(sum*square) + c3
		sum = float32(sum*square) + c1
		wait := float32(sum*s) + float32(float32(k)*ln2)
		numbers[i] = int32(math.Float64bits(float64(wait) + rounder))
	}
}
