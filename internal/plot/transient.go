package plot

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"waggle/internal/analysis"
)

// endOfInterest is a round time up to which a time course is at least half change. It is the last time if that would
// save little, as when the swarm drifts or oscillates to the end.
//
// A curve has settled once it stays near the mean of its last quarter: within 2% of the range of all the means, plus
// four standard errors of the sample, but no more than 10% in all, so that a small sample hides no change.
// The spread counts too, as it goes on growing while a tie is broken.
func endOfInterest(t *analysis.TimeCourse, groups []group) float64 {
	const leastShare, mostShare, errors, leastEdges = 0.02, 0.1, 4, 10
	edges := len(t.Times)
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, g := range groups {
		lowest, highest = min(lowest, slices.Min(t.Mean[g.index])), max(highest, slices.Max(t.Mean[g.index]))
	}
	level := func(curve []float64) float64 { return stat.Mean(curve[edges-1-edges/4:], nil) }
	settled := 0
	follow := func(curve []float64, noise float64) {
		final, near := level(curve), min(leastShare*(highest-lowest)+noise, mostShare*(highest-lowest))
		for edge := edges - 1; edge > settled; edge-- {
			if !(math.Abs(curve[edge]-final) <= near) {
				settled = edge
			}
		}
	}
	for _, g := range groups {
		noise := 0.0
		if t.Size > 1 {
			noise = errors * level(t.SD[g.index]) / math.Sqrt(float64(t.Size))
		}
		follow(t.Mean[g.index], noise)
		if t.Size != 1 { // one path has no spread
			follow(t.SD[g.index], noise)
		}
		if t.MeanField.Reached > 0 {
			follow(t.MeanField.Path[g.index], 0)
		}
	}
	last := t.Times[edges-1]
	if end := roundUp(1.5 * t.Times[min(max(settled+1, leastEdges), edges-1)]); settled > 0 && end < 0.75*last {
		return end
	}
	return last
}

// roundUp gives the next of 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6 and 8 times a power of ten.
func roundUp(x float64) float64 {
	power := int(math.Floor(math.Log10(x))) - 1
	for _, digits := range []float64{10, 12, 15, 20, 25, 30, 40, 50, 60, 80} {
		if round := digits * math.Pow10(power); round >= x {
			return round
		}
	}
	return math.Pow10(power + 2)
}
