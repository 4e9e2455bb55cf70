package mixed

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"waggle/internal/model"
	"waggle/internal/sim/mixed/compile"
)

// typed is the engine for any network. A machine interprets the compiled rates in float32, for many lanes at once. It
// pauses at whatever it cannot vouch for, and the float64 graph settles that for the one lane. docs/kernels.md
// has the design, and package compile the words.
//
// Times are shares of the current bin, counted up from 0.
type typed struct {
	network      *model.Network
	quorum       *model.Quorum
	binWidth     float64
	program      *compile.Program
	machine      *machine
	wide         *wideValues // nil if the program has none
	windows      *windows
	graph        *rateGraph
	limit        eventLimit
	fences       fences
	history      history
	pace         pace
	clocks       clocks
	carriedMeans carriedMeans

	lanes     [Lanes]typedLane
	spent     [Lanes]uint64 // towards the limit, but for the machine's events in this bin
	committed []committedState
	integral  [][Lanes]float64 // by option, of its agents up to the origin

	// Sets of lanes. In most bins all are ready, and then Go does next to nothing for each.
	ready   uint64 // The machine is set to take them through a whole bin.
	halted  uint64 // The machine is set to leave them alone.
	carried uint64 // Their origin has moved in this bin.
	touched uint64 // They ran in the last call of advance.
	stale   uint64 // Go has changed their counts, and the machine's bundles do not know.

	events uint64 // in this call of advance
	// The failure to report from this call is that of the lowest realization in the earliest bin.
	failure           error
	failed, failedBin int
}

// typedLane is what Go keeps of a lane. The machine's clock for it runs from origin to end.
type typedLane struct {
	origin, end float64
	windows     []window // those still to come in this bin
	random      rand.PCG // for what is settled in float64
	absorbed    bool     // no event can ever happen again
	inFloat64   uint64   // what that has cost in this bin, in events
}

// committedState is the rows of a state that is on some option.
type committedState struct {
	count, area *Row
	integral    *[Lanes]float64 // of that option
}

func newTyped(p Process, kernel Kernel) *typed {
	network := p.Network
	program := compile.Compile(network, p.BinWidth/math.Ln2, p.Quorum) // waits are drawn with log₂
	e := &typed{
		network:  network,
		quorum:   p.Quorum,
		binWidth: p.BinWidth,
		program:  program,
		machine:  newMachine(program, network, kernel),
		wide:     newWideValues(program, len(network.States)),
		windows:  newWindows(program, network, p.BinWidth),
		graph:    newRateGraph(network),
		limit:    newEventLimit(network),
		fences:   newFences(p.Conditions),
		pace:     pace{stepCost: TypedEventCost(network)},
		integral: make([][Lanes]float64, network.Options()),
	}
	for _, change := range slices.Concat(e.machine.uncommitted, e.machine.committed) {
		e.history.track(change.to, change.b)
	}
	for option, states := range network.Committed {
		for _, state := range states {
			rows := committedState{count: &e.machine.rows[state], area: &e.machine.areas[state], integral: &e.integral[option]}
			e.committed = append(e.committed, rows)
		}
	}
	e.watchFences()
	return e
}

func (e *typed) counts(population int) *Row { return e.machine.counts[population] }
func (e *typed) means(population int) *Row  { return e.machine.means[population] }
func (e *typed) stateCounts(state int) *Row { return &e.machine.rows[state] }

func (e *typed) start(lane int, counts []int, high, low uint64) {
	m := e.machine
	e.lanes[lane] = typedLane{}
	e.lanes[lane].random.Seed(high, low)
	e.spent[lane], m.made[lane] = 0, 0
	e.ready &^= 1 << lane
	e.carried &^= 1 << lane
	e.stale |= 1 << lane
	m.realization.set(lane, seededXoshiro(high, low))
	for state, count := range counts {
		m.rows[state][lane], m.areas[state][lane] = float32(count), 0
	}
	e.fences.reset(lane)
	uncommitted := e.network.Size
	for option, states := range e.network.Committed {
		agents := 0
		for _, state := range states {
			agents += counts[state]
		}
		m.counts[option+1][lane], e.integral[option][lane] = float32(agents), 0
		uncommitted -= agents
	}
	m.counts[0][lane] = float32(uncommitted)
}

func (e *typed) halt(lane int) {
	e.machine.halt(lane)
	e.halted |= 1 << lane
	e.ready &^= 1 << lane
}

// fail stops a lane.
func (e *typed) fail(l *lanes, lane int, err error) {
	bin := e.history.bin[lane]
	if e.failure == nil || cmp.Or(bin-e.failedBin, l.realization[lane]-e.failed) < 0 {
		e.failure, e.failed, e.failedBin = err, l.realization[lane], bin
		e.history.stopAfter(bin)
	}
	l.running &^= 1 << lane
	e.halt(lane)
}
