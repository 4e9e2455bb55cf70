package mixed

import "context"

// engine holds the state of every lane, and moves it through time.
type engine interface {
	// start puts a lane at t = 0, with the counts of its states and 128 bits to seed its random numbers.
	start(lane int, counts []int, high, low uint64)
	// advance simulates one bin in each running lane, and reports to l the lanes that reach the quorum. The other
	// lanes keep their counts and have no events.
	advance(ctx context.Context, l *lanes) (events uint64, err error)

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
