package mixed

import (
	"slices"
	"unsafe"

	"waggle/internal/sim"
)

// carriedMeans holds the means of the bins in which a lane's origin moved. They are summed in float64, and replace what
// the machine makes of the areas.
type carriedMeans struct {
	populations int
	lanes       []uint64 // by bin
	rows        []Row    // by bin, then population. Most models never need any.
}

// mostCarriedBins keeps the means within the size of a history.
func mostCarriedBins(options int) int {
	return historyBytes / int(unsafe.Sizeof(Row{})) / (options + 1)
}

func (c *carriedMeans) begin(bins, populations int) {
	c.populations, c.lanes = populations, slices.Grow(c.lanes[:0], bins)[:bins]
	clear(c.lanes)
}

// add returns the rows, by population, in which to set a lane's means of a bin.
func (c *carriedMeans) add(bin, lane int) []Row {
	if len(c.rows) < len(c.lanes)*c.populations {
		c.rows = make([]Row, len(c.lanes)*c.populations)
	}
	c.lanes[bin] |= 1 << lane
	return c.rows[bin*c.populations:][:c.populations]
}

func (c *carriedMeans) show(bin int, means []*Row) {
	for lane := range sim.EachLane(c.lanes[bin]) {
		for population, row := range means {
			row[lane] = c.rows[bin*c.populations+population][lane]
		}
	}
}

// averageCarried sets the means of a lane whose origin has come to the end of the bin. Rounding must not take one
// below 0, or put agents where the model has no state for them.
func (e *typed) averageCarried(lane int) {
	means, uncommitted := e.carriedMeans.add(e.history.bin[lane], lane), float64(e.network.Size)
	for option := range e.integral {
		mean := e.integral[option][lane]
		means[option+1][lane] = float32(max(mean, 0))
		uncommitted -= mean
		e.integral[option][lane] = 0
	}
	if means[0][lane] = 0; e.machine.counts[0] != e.machine.zero {
		means[0][lane] = float32(max(uncommitted, 0))
	}
	e.carried &^= 1 << lane
}
