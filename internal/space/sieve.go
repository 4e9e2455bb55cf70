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

// siftInGo takes one to four blocks. It has a bit for each track that is surely within range, and for each that it
// cannot tell of, as when its leg may have ended.
func siftInGo(s *sieve, blocks []block) (near, unsure uint64) {
	for at := len(blocks) - 1; at >= 0; at-- {
		for b, i := &blocks[at], blockSize-1; i >= 0; i-- {
			x, y := b.at(uint(i), s.now)
			distance, holds := s.distance(x-s.x, y-s.y), oneIf(s.now < b.until[i])
			isNear, isFar := holds&oneIf(distance < int64(s.inner)), holds&oneIf(distance >= int64(s.outer))
			near, unsure = near<<1|uint64(isNear), unsure<<1|uint64(1^isNear^isFar)
		}
	}
	return near, unsure
}
