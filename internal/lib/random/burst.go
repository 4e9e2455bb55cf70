package random

import "math/bits"

// Burst is a short run of random numbers. It is Wang Yi's generator
// wyrand, started at a random point of its period of 2⁶⁴. A number takes four instructions and one register, where a
// Source takes twelve and four, so the hottest loops draw a few hundred at a time from a Burst.
type Burst uint64

// Burst starts one.
func (s *Source) Burst() Burst { return Burst(s.Uint64()) }

// Next returns 64 random bits and the rest of the burst.
func (b Burst) Next() (uint64, Burst) {
	const step, mask = 0xa0761d6478bd642f, 0xe7037ed1a0b428db
	high, low := bits.Mul64(uint64(b), uint64(b)^mask)
	return high ^ low, b + step
}
