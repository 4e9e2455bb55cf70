package analysis

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// spread sums up any number of counts of agents in fixed memory, and in any order to the same bits.
//
// Its sums are exact. For quantiles it has a histogram whose classes are 2^shift counts wide, with
// the least shift at which they reach from the least count to the greatest. Class c is kept at c
// modulo the number of classes, so the histogram follows the counts without being moved.
type spread struct {
	n, sum                  uint64
	squaresHigh, squaresLow uint64
	least, most             uint32
	shift                   uint8
	classes                 []uint32 // their number is a power of two
}

func newSpreads(n, classes int) []spread {
	spreads, counters := make([]spread, n), make([]uint32, n*classes)
	for i := range spreads {
		spreads[i] = spread{least: math.MaxUint32, classes: counters[i*classes:][:classes]}
	}
	return spreads
}

// add includes one row of lanes, whose sum of squares fits in 64 bits.
func (s *spread) add(counts []float32) {
	least, most, squares := s.least, s.most, uint64(0)
	for _, x := range counts {
		count := uint32(x)
		least = min(least, count)
		most = max(most, count)
		s.sum += uint64(count)
		squares += uint64(count) * uint64(count)
	}
	s.cover(least, most)
	for _, x := range counts {
		*s.class(uint32(x) >> s.shift)++
	}
	var carry uint64
	s.squaresLow, carry = bits.Add64(s.squaresLow, squares, 0)
	s.squaresHigh += carry
	s.n += uint64(len(counts))
}

func (s *spread) class(c uint32) *uint32 { return &s.classes[c&uint32(len(s.classes)-1)] }

// cover widens the classes until they reach from least to most.
func (s *spread) cover(least, most uint32) {
	shift := s.shift
	for most>>shift-least>>shift >= uint32(len(s.classes)) {
		shift++
	}
	if shift > s.shift && s.n > 0 {
		narrow := spread{classes: slices.Clone(s.classes)}
		clear(s.classes)
		for c := s.least >> s.shift; c <= s.most>>s.shift; c++ {
			*s.class(c >> (shift - s.shift)) += *narrow.class(c)
		}
	}
	s.least, s.most, s.shift = least, most, shift
}

func (s *spread) mean() float64 { return float64(s.sum) / float64(s.n) }

// deviation is √((n·Σx² − (Σx)²) / (n·(n−1))), and NaN for one count. The difference is exact.
func (s *spread) deviation() float64 {
	whole := func(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
	squares := whole(s.squaresHigh)
	squares.Lsh(squares, 64).Add(squares, whole(s.squaresLow))
	squares.Mul(squares, whole(s.n))
	sum := whole(s.sum)
	difference, _ := squares.Sub(squares, sum.Mul(sum, sum)).Float64()
	return math.Sqrt(difference / float64(s.n*(s.n-1)))
}

// quantile is the least count that at least so many percent do not exceed, or the middle of its class.
func (s *spread) quantile(percent uint64) float64 {
	c := s.least >> s.shift
	for seen := uint64(*s.class(c)); 100*seen < percent*s.n; seen += uint64(*s.class(c)) {
		c++
	}
	first := max(s.least, c<<s.shift)
	last := min(s.most, (c+1)<<s.shift-1)
	return float64(first+last) / 2
}

// quantileError is the farthest that a count can lie from the middle of its class.
func (s *spread) quantileError() float64 { return float64(uint32(1)<<s.shift-1) / 2 }
