package space

import (
	"math"
	"math/bits"
)

const (
	blockSize       = 16
	ticksPerHorizon = 1 << 15
	// A torus is 2¹⁶ units wide, so that the difference of two coordinates wraps around to the shortest way by itself.
	// A floor with walls is less than half as wide, so that it never does.
	torusWidth, wallsWidth = 1 << 16, 30000
	// trackError bounds that of a coordinate. The start, the drift and the tick each put it off by less than a unit, and
	// the product of the last two by half of one.
	trackError = 3.5
)

// What sifting one agent takes, in nanoseconds.
const vectorLookTime, scalarLookTime = 0.15, 2.5

// block has the tracks of some agents. A track is a leg in 16 bits, with times in ticks from a sorting.
type block struct {
	x, y           [blockSize]int16 // at the sorting
	driftX, driftY [blockSize]int16 // in ticksPerHorizon
	until          [blockSize]int16 // the tick in which the leg ends
}

// at is where a track is at a tick.
func (b *block) at(i uint, now int16) (x, y int16) {
	moved := func(drift int16) int16 { return int16((int32(drift)*int32(now) + ticksPerHorizon/2) >> 15) }
	return b.x[i] + moved(b.driftX[i]), b.y[i] + moved(b.driftY[i])
}

// sieve sorts tracks by their distance from a point at a time.
type sieve struct {
	x, y, now int16
	// A squared distance is shifted right. Below inner it is then surely within range, and from outer on surely not.
	inner, outer int16
	shift        uint64
}

func newSieve(reach float64) sieve {
	const slack = 2 * math.Sqrt2 * trackError
	inner, outer := uint64(squared(max(reach-slack, 0), 0)), uint64(squared(reach+slack, 0))
	shift := uint64(max(1, bits.Len64(outer)-14))
	return sieve{inner: int16(inner >> shift), outer: int16(outer>>shift + 1), shift: shift}
}

// distance is the number that is compared with inner and outer.
func (s *sieve) distance(dx, dy int16) int64 {
	return (int64(dx)*int64(dx) + int64(dy)*int64(dy)) >> (s.shift % 64)
}

// siftInGo takes one to four blocks, and a bit for each of their tracks that is wanted. It gives those that are surely
// within range, and those that it cannot tell of, as when a leg may have ended.
func siftInGo(s *sieve, blocks []block, wanted uint64) (near, unsure uint64) {
	for ; wanted != 0; wanted &= wanted - 1 {
		bit := uint(bits.TrailingZeros64(wanted)) % 64
		b, i := &blocks[bit/blockSize], bit%blockSize
		x, y := b.at(i, s.now)
		distance := s.distance(x-s.x, y-s.y)
		if s.now >= b.until[i] {
			distance = int64(s.inner)
		}
		near |= uint64(oneIf(distance < int64(s.inner))) << bit
		unsure |= uint64(oneIf(distance < int64(s.outer))) << bit
	}
	return near, unsure &^ near
}
