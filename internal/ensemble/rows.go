package ensemble

import (
	"math"

	"waggle/internal/sim"
)

// interval is the numbers of agents strictly between low and high.
type interval struct{ low, high float32 }

// around is the interval of a radius about a centre.
func around(centre, radius float64) interval {
	radius = float64(radius) // keeps a caller's product from being fused below
	return interval{low: float32(centre - radius), high: float32(centre + radius)}
}

// withEnds widens an interval by just enough to hold its ends.
func (i interval) withEnds() interval {
	return interval{low: math.Nextafter32(i.low, -math.MaxFloat32), high: math.Nextafter32(i.high, math.MaxFloat32)}
}

// laneIntervals is an interval for each lane.
type laneIntervals struct{ low, high sim.Row }

func (w *laneIntervals) set(lane int, i interval) { w.low[lane], w.high[lane] = i.low, i.high }

// holds returns the lanes whose value is inside their interval. The length of values is a multiple of 4.
func (w *laneIntervals) holds(values []float32) uint64 {
	return sim.Between(values, &w.low, &w.high)
}

// rankInGo keeps in each lane the largest and the second largest value so far. Like the function below, it defines
// what its twin in assembly must do.
func rankInGo(first, second, values *sim.Row) {
	for lane, value := range values {
		second[lane] = max(second[lane], min(first[lane], value))
		first[lane] = max(first[lane], value)
	}
}

// raiseMarginInGo keeps in each lane the largest value − rival so far.
func raiseMarginInGo(margin, values, rivals *sim.Row) {
	for lane, value := range values {
		margin[lane] = max(margin[lane], value-rivals[lane])
	}
}
