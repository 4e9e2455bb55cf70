package ssa

import "waggle/internal/model"

// Lanes is how many realizations advance together. tools/kernelgen has the same number.
const Lanes = 64

// Row holds one number for each lane.
type Row [Lanes]float32

// broadcast is a constant repeated to fill the widest vector.
type broadcast [16]float32

// block is all the state that a kernel touches. It holds no pointers and only
// multiples of 64 bytes, so the allocator aligns each row to a cache line.
type block struct {
	// Each slice of time reseeds its own generator from the realization's. How
	// far a lane runs on while it waits for its neighbours then changes nothing.
	realization, slice generators //nolint:unused // only the assembly keeps the slice's here

	used  Row // 1 where a lane holds a realization, else 0
	size  broadcast
	curve logistic

	uncommittedMean Row // over the last slice

	left, wait, exponent, choice, sigma Row //nolint:unused // scratch of the assembly

	options     [model.MaxOptions]option
	optionBytes uintptr // the size of the options in use
	_           [7]uintptr
}

// option is one option's state and rates. Time is measured in slices, and the
// rates are divided by ln 2 because waits are drawn with log₂.
type option struct {
	count  Row
	mean   Row // of the count over the last slice
	signal Row // inhibition·σ

	area, later, afterGain, afterLoss, change Row //nolint:unused // scratch of the assembly

	discovery, abandonment, recruitment, inhibition broadcast
}

// meanOfUncommitted fills one lane of uncommittedMean from the options' means.
func (b *block) meanOfUncommitted(lane, options int) {
	mean := b.size[0]
	for i := range options {
		mean -= b.options[i].mean[lane]
	}
	b.uncommittedMean[lane] = mean
}

type generators struct{ s0, s1, s2, s3 [Lanes]uint32 }

func (g *generators) get(lane int) xoshiro {
	return xoshiro{g.s0[lane], g.s1[lane], g.s2[lane], g.s3[lane]}
}

func (g *generators) set(lane int, x xoshiro) {
	g.s0[lane], g.s1[lane], g.s2[lane], g.s3[lane] = x.s0, x.s1, x.s2, x.s3
}

// negligible is flushed to zero, so that no product of two factors is a denormal,
// which some CPUs take a hundred cycles over.
const negligible = 0x1p-60

func narrow(x float64) float32 {
	if max(x, -x) < negligible {
		return 0
	}
	return float32(x)
}

func spread(x float64) (b broadcast) {
	for i := range b {
		b[i] = narrow(x)
	}
	return b
}
