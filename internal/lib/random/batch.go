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
			numbers[i] = s.Uint64()
		}
		b.setSource(first, s)
	}
}

func addUpWaitsInGo(numbers *[BatchSize / 2]uint64, ticks *[BatchSize]int32) {
	var now int32
	for i, x := range numbers {
		ticks[2*i] = now + waitOf(uint32(x))
		now = ticks[2*i] + waitOf(uint32(x>>32))
		ticks[2*i+1] = now
	}
}

// rootHalf is √½ as the bits of a float32.
const rootHalf = 0x3f3504f3

// logTerms are, in ticks, ln 2 and the coefficients 2/1, 2/3, … of the series of 2·atanh.
var logTerms = [...]float32{
	math.Ln2 * TicksPerWait, 2 * TicksPerWait, 2. / 3 * TicksPerWait, 2. / 5 * TicksPerWait, 2. / 7 * TicksPerWait,
}

// waitOf is −ln u in ticks, for the u in (0, 1] that some random bits give.
func waitOf(drawn uint32) int32 {
	// u = m/2ᵏ with m in [√½, √2), and −ln m = 2·atanh((1 − m)/(1 + m)).
	const fractionBits = 23
	shifted := math.Float32bits(float32(int32(drawn>>1|1))) - rootHalf
	k, m := 31-int32(shifted>>fractionBits), math.Float32frombits(shifted%(1<<fractionBits)+rootHalf)
	s := (1 - m) / (1 + m)
	square := float32(s * s)
	sum := float32(logTerms[4]*square) + logTerms[3]
	sum = float32(sum*square) + logTerms[2]
	sum = float32(sum*square) + logTerms[1]
	return int32(math.RoundToEven(float64(float32(sum*s) + float32(float32(k)*logTerms[0]))))
}
