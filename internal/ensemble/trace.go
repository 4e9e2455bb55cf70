package ensemble

import (
	"math"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/sim"
)

// trace holds the mean count of each population in each bin, for realizations side by side. With no options, the states
// take the place of the populations.
type trace struct {
	measure.Settings
	size, populations int
	lanes             int // in use
	width             int // of a row: lanes, rounded up to a multiple of 4
	means             []float32
}

// traceBytes caps a trace. It holds all lanes of two options for 10⁵ bins.
const traceBytes = 80 << 20

// Together is the most realizations that run side by side to the end, so that their trace fits.
func Together(bins, options int) int {
	return min(sim.Lanes, max(4, traceBytes/(4*bins*(options+1))&^3))
}

func (t *trace) resize(lanes int) {
	t.lanes = lanes
	t.width = (lanes + 3) &^ 3
	length := t.Bins * t.populations * t.width
	t.means = slices.Grow(t.means[:0], length)[:length]
}

func (t *trace) row(bin, population int) []float32 {
	return t.means[(population*t.Bins+bin)*t.width:][:t.width]
}

// levels is m and w of one population in each lane.
type levels struct{ mean, deviation [sim.Lanes]float64 }

func (t *trace) levels(population int) (l levels) {
	rows := t.means[(population*t.Bins+t.PlateauStart())*t.width:][:t.PlateauBins*t.width]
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
		copy(l.mean[lane:], []float64{m0, m1, m2, m3})
		copy(l.deviation[lane:], []float64{d0 / bins, d1 / bins, d2 / bins, d3 / bins})
	}
	return l
}
