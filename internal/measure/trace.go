package measure

import (
	"math"
	"math/bits"
	"slices"

	"waggle/internal/model"
	"waggle/internal/ssa"
)

// trace holds the mean count of each population in each bin, for realizations
// side by side. Population 0 is the uncommitted.
type trace struct {
	Settings
	size, populations int
	width             int // lanes in a row, a multiple of 4
	means             []float32
}

// traceBytes caps a trace. It holds all lanes of two options for 10⁵ bins.
const traceBytes = 80 << 20

// Together is how many realizations are simulated side by side.
func Together(bins, options int) int {
	return min(ssa.Lanes, max(4, traceBytes/(4*bins*(options+1))&^3))
}

func (t *trace) resize(lanes int) {
	t.width = (lanes + 3) &^ 3
	length := t.Bins * t.populations * t.width
	t.means = slices.Grow(t.means[:0], length)[:length]
}

func (t *trace) row(bin, population int) []float32 {
	return t.means[(population*t.Bins+bin)*t.width:][:t.width]
}

// leadership is who led a realization's plateau.
type leadership struct {
	options [model.MaxOptions]struct {
		bins   uint64
		agents float64 // the option's mean counts, summed over those bins
	}
	clearLeaders uint32 // a bit for each option that led some bin by more than 0.2
}

func (l *leadership) switched() bool { return bits.OnesCount32(l.clearLeaders) > 1 }

func (t *trace) leaders() *[ssa.Lanes]leadership {
	lanes := new([ssa.Lanes]leadership)
	// Floats that are not negative order like their bits, and integers are compared
	// without branches. The low bits of a rank name its option.
	var first, second [ssa.Lanes]int64
	agents := func(rank int64) float64 { return float64(math.Float32frombits(uint32(rank >> 4))) }
	for bin := t.plateauStart(); bin < t.Bins; bin++ {
		clear(first[:])
		clear(second[:])
		for option := range t.populations - 1 {
			for lane, mean := range t.row(bin, option+1)[:min(t.width, ssa.Lanes)] {
				rank := int64(int32(math.Float32bits(mean)))<<4 | int64(option)
				first[lane], second[lane] = max(first[lane], rank), max(second[lane], min(first[lane], rank))
			}
		}
		for lane := range min(t.width, ssa.Lanes) {
			most := agents(first[lane])
			margin := most - agents(second[lane])
			if margin == 0 {
				continue
			}
			l, option := &lanes[lane], first[lane]&15
			l.options[option].bins++
			l.options[option].agents += most
			if 5*margin > float64(t.size) {
				l.clearLeaders |= 1 << option
			}
		}
	}
	return lanes
}
