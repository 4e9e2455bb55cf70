package sim

// Kind is a way to simulate: what must be known of a simulator before there is one.
type Kind interface {
	// New prepares a simulator, with no lane running.
	New(p Process, seed uint64) Simulator
	// Key is equal only for processes whose realizations under a seed are equal. The quorum and the conditions are
	// no part of it.
	Key(p Process, seed uint64) []byte
	// Size is what one simulator holds.
	Size(Process) Size
	// Load is what a realization takes. It may ask for the events of the process's mean field, which is slow.
	Load(p Process, meanFieldEvents func() float64) Load
	// CountsAreState reports whether a swarm's future depends on its counts alone. Only then can a realization stop
	// once its counts have settled.
	CountsAreState() bool
}

// Size is what a simulator holds.
type Size struct {
	Lanes int
	Bytes int64
}

// Load is what a realization takes, in the unit of a method.Cost.
type Load struct {
	Events    float64 // a generous estimate, or a bound
	EventCost float64 // with all lanes in use
	Fixed     float64 // the cost that does not depend on the events
	// MostCost is the limit on Events·EventCost + Fixed. It keeps the smallest batch within the time that one may take.
	MostCost float64
	Slowdown float64 // by which this process is dearer than that, from 1
	SetUp    float64 // of a simulator

	// UnitNanoseconds is the time of a unit of cost on this CPU.
	UnitNanoseconds float64
	// InStep is how many realizations take no longer together than one alone.
	InStep int
}
