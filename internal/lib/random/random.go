// Package random draws random numbers that have the same bits on every CPU and with every version of Go, which
// math/rand does not promise for its distributions.
package random

import (
	"crypto/sha256"
	"encoding/binary"
	"math/bits"
)

// Source is Blackman and Vigna's generator xoshiro256++.
type Source struct{ s0, s1, s2, s3 uint64 }

// New returns the source that a key and an index name. Hashing leaves no relation between neighbouring indexes.
func New(key []byte, index int) Source {
	sum := sha256.Sum256(binary.LittleEndian.AppendUint64(key[:len(key):len(key)], uint64(index)))
	word := func(i int) uint64 { return binary.LittleEndian.Uint64(sum[8*i:]) }
	return Source{s0: word(0), s1: word(1), s2: word(2), s3: word(3)}
}

// Uint64 returns 64 random bits.
func (s *Source) Uint64() (x uint64) {
	x, *s = s.next()
	return x
}

// next works on a value, which a loop can keep in registers.
func (s Source) next() (uint64, Source) {
	s2, s3 := s.s2^s.s0, s.s3^s.s1
	return bits.RotateLeft64(s.s0+s.s3, 23) + s.s0, Source{s.s0 ^ s3, s.s1 ^ s2, s2 ^ s.s1<<17, bits.RotateLeft64(s3, 45)}
}

// Fork returns a source of its own for a part of the work, so that how much that part draws changes no other.
func (s *Source) Fork() Source {
	// The odd multiplier takes the new state off the linear recurrence of the old one.
	const golden = 0x9e3779b97f4a7c15
	return Source{s0: s.Uint64() * golden, s1: s.Uint64() * golden, s2: s.Uint64() * golden, s3: s.Uint64() * golden}
}

// Uniform returns a number from 0 up to, but not including, 1.
func (s *Source) Uniform() float64 { return Fraction(s.Uint64()) }

// Fraction reads random bits as a number from 0 up to, but not including, 1.
func Fraction(x uint64) float64 { return float64(float64(int64(x>>11)) * 0x1p-53) }

// Below returns a whole number from 0 to n − 1. Each has the probability 1/n, to within 2⁻⁶⁴.
func (s *Source) Below(n int) int {
	index, _ := Split(s.Uint64(), n)
	return index
}

// Split reads random bits as a fraction, and multiplies it by n. The whole part is a uniform index below n. The rest
// is a uniform fraction again, with log₂ n fewer random bits.
func Split(x uint64, n int) (index int, rest uint64) {
	whole, rest := bits.Mul64(x, uint64(n))
	return int(whole), rest
}

// Shuffle puts items into a uniformly random order.
func Shuffle[T any](s *Source, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := s.Below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
