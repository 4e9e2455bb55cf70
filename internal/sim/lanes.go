package sim

import (
	"iter"
	"math"
	"math/bits"
)

// Lanes is the most realizations that a simulator can hold at once. tools/kernelgen has the same number.
const Lanes = 64

// Row holds one number for each lane.
type Row [Lanes]float32

// FirstLanes is the set of lanes 0 to count−1.
func FirstLanes(count int) uint64 { return math.MaxUint64 >> (Lanes - count) }

// EachLane yields the lanes of a set, lowest first.
func EachLane(set uint64) iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := set; rest != 0; rest &= rest - 1 {
			if !yield(bits.TrailingZeros64(rest) % Lanes) { // the remainder spares the caller its bounds checks
				return
			}
		}
	}
}
