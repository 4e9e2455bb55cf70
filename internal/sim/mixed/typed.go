package mixed

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"waggle/internal/model"
	"waggle/internal/sim"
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

func (e *typed) mostBins() int {
	if !e.pace.gainsByRunningFree() {
		return 1
	}
	return min(e.history.mostBins(), mostCarriedBins(len(e.integral)))
}

// advance takes each lane through the windows of its bins. A lane that fails stops, and the others finish that bin, so
// that the error does not depend on which came to it first.
func (e *typed) advance(ctx context.Context, l *lanes, bins int) (events uint64, err error) {
	m, busy := e.machine, l.running
	e.failure, e.events, e.pace.inStep = nil, 0, bins == 1
	e.history.begin(bins)
	e.carriedMeans.begin(bins, len(e.integral)+1)
	for lane := range sim.EachLane(^busy &^ e.halted) {
		e.halt(lane)
	}
	e.enterBins(l, busy)
	if err := e.enterWindows(ctx, l, busy); err != nil {
		return e.events, err
	}
	e.startWindows(l, busy)
	e.touched = busy
	for busy != 0 {
		budget := min(e.pace.steps(), m.stride, e.clocks.untilRestart())
		going, err := e.steps(ctx, l, busy, budget)
		if err != nil {
			return e.events, err
		}
		e.clocks.steps += budget
		moved, err := e.moveOn(ctx, l, busy&^going)
		if err != nil {
			return e.events, err
		}
		e.restartClocks(l, going)
		busy = going | moved
	}
	if e.pace.noteEvents(e.events); e.failure == nil {
		e.history.end()
	}
	return e.events, e.failure
}

// steps makes some steps in each group that has a busy lane, and returns the lanes that have time left.
func (e *typed) steps(ctx context.Context, l *lanes, busy, budget uint64) (going uint64, err error) {
	m, slots := e.machine, uint64(0)
	for rest := busy; rest != 0; {
		group := m.turnToGroup(rest)
		rest &^= group
		if m.watches = m.doubtWatches; busy&group&l.undecided != 0 {
			m.watches = m.allWatches
		}
		if e.stale&group&busy != 0 {
			m.do(m.refresh)
			e.stale &^= group & busy
		}
		if e.wide != nil {
			e.wide.update(m.rows, m.first, m.end)
		}
		m.budget = budget
		reason := m.resume(atStep)
		for ; reason == alarmed; reason = m.resume(atChange) {
			if err := e.attend(ctx, l, busy&group); err != nil {
				return 0, err
			}
		}
		if slots += slotsOf(busy&group, budget, m.budget); reason == spent {
			going |= m.going << m.first
		}
	}
	e.pace.notePause(slots, busy&^going)
	return going & busy, ctx.Err()
}

// moveOn takes the lanes that have finished a window into their next, and returns those that have one.
func (e *typed) moveOn(ctx context.Context, l *lanes, finished uint64) (moved uint64, err error) {
	var inBin uint64 // the lanes whose bins have more windows
	for lane := range sim.EachLane(finished & l.running &^ e.ready) {
		own := &e.lanes[lane]
		if inBin |= bit(len(own.windows) > 0) << lane; (inBin|e.carried)>>lane&1 == 1 {
			e.moveOrigin(lane, own.end-own.origin)
		}
	}
	e.countEvents(l, finished&^inBin)
	for lane := range sim.EachLane(finished &^ inBin & e.carried) {
		e.averageCarried(lane)
	}
	crossing := finished &^ inBin & l.running &^ e.history.inLastBin
	e.history.cross(l, crossing)
	e.enterBins(l, crossing)

	moved = inBin | crossing
	e.startWindows(l, moved)
	return moved, e.enterWindows(ctx, l, moved)
}

// startWindows reseeds some lanes, and sets their clocks to 0. The machine can do so only for all lanes at once.
func (e *typed) startWindows(l *lanes, some uint64) {
	m := e.machine
	if l.running&^some == 0 {
		for rest := some; rest != 0; {
			rest &^= m.turnToGroup(rest)
			m.resume(atWindow)
		}
		e.clocks = clocks{}
		return
	}
	m.slice.reseed(&m.realization, some)
	for lane := range sim.EachLane(some) {
		m.elapsed[lane] = 0
		e.clocks.start(lane)
	}
}

func (e *typed) show(bin int) {
	m := e.machine
	e.history.recall(bin)
	for rest := e.touched; rest != 0; {
		rest &^= m.turnToGroup(rest)
		m.do(m.summary)
	}
	e.carriedMeans.show(bin, m.means)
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
