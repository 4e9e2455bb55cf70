package measure

import (
	"math"
	"math/bits"

	"waggle/internal/ssa"
)

// The constants of the fluctuation rule.
const (
	skippedBins  = 3   // no population settles in these
	farAbove     = 0.1 // only a population whose plateau mean exceeds this has far bins
	farShare     = 0.9 // a far bin is this share of the plateau mean away from it,
	farDeviation = 6   // and this many mean deviations
)

// settlement is when a realization settled.
type settlement struct {
	bins [rules]uint64 // summed over the populations
	late bool
}

// laneBins holds a bin for each lane.
type laneBins [ssa.Lanes]int

func (t *trace) settle() *[ssa.Lanes]settlement {
	lanes, size := new([ssa.Lanes]settlement), float64(t.size)
	for population := range t.populations {
		mean, deviation := t.plateau(population)
		var band, near, notFar window
		for lane, m := range mean[:t.width] {
			band.set(lane, m, t.Band*size)
			near.set(lane, m, deviation[lane])
			near.includeEnds(lane)
			reach := math.Inf(1)
			if m > farAbove*size {
				reach = max(farShare*m, farDeviation*deviation[lane])
			}
			notFar.set(lane, m, reach)
		}
		byBand := t.firstInside(population, &band, new(laneBins))
		byFluctuation := t.firstInside(population, &near, t.afterLastOutside(population, &notFar))
		for lane := range t.width {
			l := &lanes[lane]
			l.bins[Band] += uint64(byBand[lane])
			l.bins[Fluctuation] += uint64(byFluctuation[lane])
			l.late = l.late || byFluctuation[lane] >= t.plateauStart()
		}
	}
	return lanes
}

// plateau returns a population's mean over the plateau, and its mean absolute deviation.
func (t *trace) plateau(population int) (mean, deviation [ssa.Lanes]float64) {
	rows := t.means[(population*t.Bins+t.plateauStart())*t.width:][:t.PlateauBins*t.width]
	bins := float64(t.PlateauBins)
	// Four lanes at a time keep their sums in registers.
	for lane := 0; lane < t.width; lane += 4 {
		var m0, m1, m2, m3, d0, d1, d2, d3 float64
		for i := lane; i < len(rows); i += t.width {
			b := (*[4]float32)(rows[i:])
			m0, m1, m2, m3 = m0+float64(b[0]), m1+float64(b[1]), m2+float64(b[2]), m3+float64(b[3])
		}
		m0, m1, m2, m3 = m0/bins, m1/bins, m2/bins, m3/bins
		for i := lane; i < len(rows); i += t.width {
			b := (*[4]float32)(rows[i:])
			d0, d1 = d0+math.Abs(float64(b[0])-m0), d1+math.Abs(float64(b[1])-m1)
			d2, d3 = d2+math.Abs(float64(b[2])-m2), d3+math.Abs(float64(b[3])-m3)
		}
		copy(mean[lane:], []float64{m0, m1, m2, m3})
		copy(deviation[lane:], []float64{d0 / bins, d1 / bins, d2 / bins, d3 / bins})
	}
	return mean, deviation
}

// window is an open interval of counts for each lane.
type window struct{ low, high ssa.Row }

func (w *window) set(lane int, centre, radius float64) {
	radius = float64(radius) // keeps a caller's product from being fused below
	w.low[lane], w.high[lane] = float32(centre-radius), float32(centre+radius)
}

func (w *window) includeEnds(lane int) {
	w.low[lane] = math.Nextafter32(w.low[lane], -math.MaxFloat32)
	w.high[lane] = math.Nextafter32(w.high[lane], math.MaxFloat32)
}

func (t *trace) inside(bin, population int, w *window) uint64 {
	return between(t.row(bin, population), w.low[:t.width], w.high[:t.width])
}

func (t *trace) allLanes() uint64 { return math.MaxUint64 >> (64 - t.width) }

// firstInside returns each lane's first bin inside the window, not before from,
// or the number of bins if there is none.
func (t *trace) firstInside(population int, w *window, from *laneBins) *laneBins {
	var first laneBins
	for lane := range t.width {
		first[lane] = t.Bins
	}
	for bin, open := 0, t.allLanes(); bin < t.Bins && open != 0; bin++ {
		for found := open & t.inside(bin, population, w); found != 0; found &= found - 1 {
			if lane := bits.TrailingZeros64(found); bin >= from[lane] {
				first[lane] = bin
				open &^= 1 << lane
			}
		}
	}
	return &first
}

// afterLastOutside returns the bin that follows each lane's last one outside the
// window before the plateau, and at least skippedBins.
func (t *trace) afterLastOutside(population int, w *window) *laneBins {
	var after laneBins
	for lane := range t.width {
		after[lane] = skippedBins
	}
	for bin, open := t.plateauStart()-1, t.allLanes(); bin >= skippedBins && open != 0; bin-- {
		for found := open &^ t.inside(bin, population, w); found != 0; found &= found - 1 {
			lane := bits.TrailingZeros64(found)
			after[lane] = bin + 1
			open &^= 1 << lane
		}
	}
	return &after
}
