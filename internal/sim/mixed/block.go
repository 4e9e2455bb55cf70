package mixed

import (
	"math/bits"
	"unsafe"

	"waggle/internal/model"
	"waggle/internal/sim"
)

// Lanes is how many realizations advance together: all that a simulator may hold.
const Lanes = sim.Lanes

// Row holds one number for each lane.
type Row = sim.Row

// broadcast is a constant, repeated for each lane.
type broadcast Row

// block is all the state that a built-in kernel touches. It is nothing but rows. So the allocator aligns each to a
// cache line, and the assembly reaches any part of the lanes by moving one pointer.
type block struct {
	// Each slice of time reseeds its own generator from the realization's. How far a lane runs on while it waits for
	// its neighbours then changes nothing.
	realization, slice generators

	used  Row // 1 where a lane is running, else 0
	left  Row // the time that remains of the slice
	size  broadcast
	curve logistic

	uncommitted     Row // at the end of the last slice
	uncommittedMean Row // over the last slice

	// A lane can decide once the time left in the slice has fallen to opens. The kernel then sets decided, which must
	// start at 0, to the time left at the decision, and winner to the option's number.
	opens, decided, winner Row
	stop                   broadcast // −1 if a lane stops when it decides, else 0

	// changed is the count whose σ the assembly looks up next. Between slices it is that of the second option.
	changed [Lanes]int32

	wait, choice, inFirst, sigma, due Row // scratch of the assembly

	options     [model.MaxOptions]option
	optionBytes [Lanes]uint32 // the size of the options in use
}

// option is one option's state and rates. Time is measured in slices, and the rates are divided by ln 2 because waits
// are drawn with log₂.
type option struct {
	count  Row
	before Row // the count at the start of the slice
	area   Row // the integral of count − before, if the count holds to the slice's end
	mean   Row // of the count over the last slice
	signal Row // inhibition·σ

	later, afterGain, afterLoss, change Row // scratch of the assembly

	discovery, abandonment, recruitment, inhibition broadcast

	number      broadcast // counted from 1
	belowQuorum broadcast // the largest count that is not enough
}

const optionSize = uint32(unsafe.Sizeof(option{}))

// sumUncommitted fills one lane of uncommitted and uncommittedMean from the options'.
func (b *block) sumUncommitted(lane, options int) {
	count, mean := b.size[0], b.size[0]
	for i := range options {
		count -= b.options[i].count[lane]
		mean -= b.options[i].mean[lane]
	}
	b.uncommitted[lane], b.uncommittedMean[lane] = count, mean
}

func (b *block) counts(population int) *Row {
	if population == 0 {
		return &b.uncommitted
	}
	return &b.options[population-1].count
}

func (b *block) means(population int) *Row {
	if population == 0 {
		return &b.uncommittedMean
	}
	return &b.options[population-1].mean
}

// stateCounts is counts, since the states of a built-in model are its populations.
func (b *block) stateCounts(state int) *Row { return b.counts(state) }

type generators struct{ s0, s1, s2, s3 [Lanes]uint32 }

func (g *generators) get(lane int) xoshiro {
	return xoshiro{s0: g.s0[lane], s1: g.s1[lane], s2: g.s2[lane], s3: g.s3[lane]}
}

func (g *generators) set(lane int, x xoshiro) {
	g.s0[lane], g.s1[lane], g.s2[lane], g.s3[lane] = x.s0, x.s1, x.s2, x.s3
}

// reseed starts the next slice or window of some lanes, with four outputs of their realizations' generators.
func (g *generators) reseed(realization *generators, lanes uint64) {
	for ; lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) & (Lanes - 1) // The mask spares the bounds checks.
		x := realization.get(lane)
		g.s0[lane], x = x.plusPlus(), x.next()
		g.s1[lane], x = x.plusPlus(), x.next()
		g.s2[lane], x = x.plusPlus(), x.next()
		g.s3[lane], x = x.plusPlus(), x.next()
		realization.set(lane, x)
	}
}

// negligible is flushed to zero, so that no product of two factors is a denormal, which some CPUs take a hundred
// cycles over.
const negligible = 0x1p-60

func narrow(x float64) float32 {
	if max(x, -x) < negligible {
		return 0
	}
	return float32(x)
}

func spread(x float64) (b broadcast) {
	narrowed := narrow(x)
	for i := range b {
		b[i] = narrowed
	}
	return b
}
