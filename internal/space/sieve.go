package space

import "math/bits"

const (
	blockSize       = 16
	ticksPerHorizon = 1 << 15
)

// What sifting one agent takes, in nanoseconds.
const vectorLookTime, scalarLookTime = 0.15, 2.5

// block has the tracks of some agents. A track is a leg in 16 bits, with times in ticks from a sorting.
type block struct {
	x, y           [blockSize]int16 // at the sorting
	driftX, driftY [blockSize]int16 // in ticksPerHorizon
	until          [blockSize]int16 // the tick in which the leg ends
}

// sieve sorts tracks by their distance from a point at a time.
type sieve struct {
	x, y, now int16
	// A squared distance is shifted right. Below inner it is then surely within range, and from outer on surely not.
	inner, outer int16
	shift        uint64
}

func newSieve(reach float64) sieve {
	// On each axis the point, a track's start, its drift and the tick are each off by less than a unit, and the product
	// of the last two by half of one. That is less than 4.5·√2.
	const slack = 7
	inner, outer := uint64(squared(max(reach-slack, 0), 0)), uint64(squared(reach+slack, 0))
	shift := uint64(max(1, bits.Len64(outer)-14))
	return sieve{inner: int16(inner >> shift), outer: int16(outer>>shift + 1), shift: shift}
}

// siftInGo takes one to four blocks. It has a bit for each track that is surely within range, and for each that it
// cannot tell of, as when its leg may have ended.
func siftInGo(s *sieve, blocks []block) (near, unsure uint64) {
	x, y, now, shift := s.x, s.y, int32(s.now), s.shift%64
	for at := len(blocks) - 1; at >= 0; at-- {
		for b, i := &blocks[at], blockSize-1; i >= 0; i-- {
			dx := int64(b.x[i] - x + int16((int32(b.driftX[i])*now+ticksPerHorizon/2)>>15))
			dy := int64(b.y[i] - y + int16((int32(b.driftY[i])*now+ticksPerHorizon/2)>>15))
			distance, holds := (dx*dx+dy*dy)>>shift, oneIf(now < int32(b.until[i]))
			isNear, isFar := holds&oneIf(distance < int64(s.inner)), holds&oneIf(distance >= int64(s.outer))
			near, unsure = near<<1|uint64(isNear), unsure<<1|uint64(1^isNear^isFar)
		}
	}
	return near, unsure
}
