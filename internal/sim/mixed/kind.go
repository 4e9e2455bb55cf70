package mixed

import "waggle/internal/sim"

// Kind is the sim.Kind of this package, on a kernel.
type Kind struct{ Kernel Kernel }

const (
	agentCost   = 5  // of tabulating σ for one count
	agentBytes  = 16 // of those tables
	float64Cost = 8  // of an event on the float64 path
	fencedCost  = 4  // of an event of a model that has conditions
	// typedMargin turns the events of a typed model's mean field into its estimate. A bound over all states would be
	// thousands of times too high for some models.
	typedMargin = 2
)

func fromProcess(p sim.Process) Process {
	process := NewProcess(p.Network, p.BinWidth)
	process.Quorum, process.StopAtQuorum, process.Conditions = p.Quorum, p.StopAtQuorum, p.Conditions
	return process
}

// New prepares a simulator.
func (k Kind) New(p sim.Process, seed uint64) sim.Simulator {
	return New(fromProcess(p), seed, k.Kernel)
}

// Key is the same for every kernel.
func (Kind) Key(p sim.Process, seed uint64) []byte {
	key := fromProcess(p).Key(seed)
	return key[:]
}

// Size has all lanes on every kernel.
func (Kind) Size(p sim.Process) sim.Size {
	return sim.Size{Lanes: Lanes, Bytes: agentBytes*int64(p.Network.Size) + 2*historyBytes}
}

// Load rests on a bound for a built-in model, which is 2.5 to 5 times the real events of the paper's cells.
func (k Kind) Load(p sim.Process, meanFieldEvents func() float64) sim.Load {
	process := fromProcess(p)
	load := sim.Load{
		MostCost: MostTypedCost, Slowdown: 1, SetUp: float64(agentCost * process.Size),
		UnitNanoseconds: k.Kernel.EventNanoseconds(), InStep: Lanes,
	}
	if process.Typed() {
		load.Events, load.EventCost = typedMargin*(meanFieldEvents()+float64(process.Size)), TypedEventCost(p.Network)
	} else {
		load.Events, load.EventCost = process.EventBound(p.Duration()), process.builtInEventCost()
	}
	if process.NeedsFloat64() {
		load.Slowdown = float64Cost
	}
	if p.Conditions != nil {
		load.Slowdown = max(load.Slowdown, fencedCost)
	}
	if k.Kernel == Portable {
		load.InStep = 1
	}
	return load
}

// CountsAreState is true of a well-mixed swarm.
func (Kind) CountsAreState() bool { return true }
