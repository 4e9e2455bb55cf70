package mixed

import "context"

// engine holds the state of every lane, and moves it through time.
type engine interface {
	// start puts a lane at t = 0, with the counts of its states and 128 bits to seed its random numbers.
	start(lane int, counts []int, high, low uint64)
	// mostBins is how many bins one call of advance should cover. With 1, lanes wait for each other at every edge.
	mostBins() int
	// advance simulates some bins in each running lane, and reports to l the lanes that reach the quorum. It counts
	// in l the edges between those bins. The other lanes keep their counts and have no events.
	advance(ctx context.Context, l *lanes, bins int) (events uint64, err error)
	// show sets the rows below to one of those bins. It must be called for each, in order.
	show(bin int)

	counts(population int) *Row
	means(population int) *Row
	stateCounts(state int) *Row
}

func newEngine(p Process, kernel Kernel) engine {
	if p.Typed() {
		return newTyped(p, kernel)
	}
	if p.NeedsFloat64() {
		return newPrecise(p, kernel)
	}
	return newBuiltIn(p, kernel)
}
