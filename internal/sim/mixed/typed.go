package mixed

import (
	"context"
	"math"
	"math/rand/v2"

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
	network  *model.Network
	quorum   *model.Quorum
	binWidth float64
	program  *compile.Program
	machine  *machine
	wide     *wideValues // nil if the program has none
	windows  *windows
	graph    *rateGraph
	limit    eventLimit
	fences   []fenceRows // for each state that a condition names

	lanes    [Lanes]typedLane
	spent    [Lanes]uint64    // towards the limit, but for the machine's events in this bin
	integral [][Lanes]float64 // by option, of its agents up to the origin

	// Sets of lanes. In most bins all are ready, and then Go does next to nothing for each.
	ready   uint64 // The machine is set to take them through a whole bin.
	halted  uint64 // The machine is set to leave them alone.
	carried uint64 // Their origin has moved in this bin.

	failure error // of the lowest realization that has failed in this call of advance
	failed  int   // that realization
}

// typedLane is what Go keeps of a lane. The machine's clock for it runs from origin to end.
type typedLane struct {
	origin, end float64
	windows     []window // those still to come in this bin
	random      rand.PCG // for what is settled in float64
	absorbed    bool     // no event can ever happen again
	inFloat64   uint64   // what that has cost in this bin, in events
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
		integral: make([][Lanes]float64, network.Options()),
	}
	if c := p.Conditions; c != nil {
		e.watchFences(c.Graph.Variables(c.Graph.Outputs...))
	}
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
	m.realization.set(lane, seededXoshiro(high, low))
	for state, count := range counts {
		m.rows[state][lane], m.areas[state][lane] = float32(count), 0
	}
	for i := range e.fences {
		e.fences[i].above[lane] = 0 // The first step then raises the alarm, at which the lane gets its fence.
	}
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

// advance takes one group after another through its bin. A lane that fails stops, and the others finish the bin, so
// that the error does not depend on which came to it first.
func (e *typed) advance(ctx context.Context, l *lanes) (events uint64, err error) {
	e.failure = nil
	for rest := l.running; rest != 0; {
		group := e.machine.turnToGroup(rest)
		rest &^= group
		if err := e.advanceGroup(ctx, l, group); err != nil {
			return events, err
		}
		events += e.countEvents(l)
	}
	return events, e.failure
}

// advanceGroup takes the lanes of a group through the windows of their bins, a round for each.
func (e *typed) advanceGroup(ctx context.Context, l *lanes, group uint64) error {
	busy := l.running & group
	for lane := range sim.EachLane(busy &^ e.ready) {
		own := &e.lanes[lane]
		own.end, own.inFloat64, own.windows = 0, 0, e.windows.of(l.bin[lane])
	}
	for busy != 0 {
		if err := e.round(ctx, l, group, busy); err != nil {
			return err
		}
		more := uint64(0)
		for lane := range sim.EachLane(busy & l.running &^ e.ready) {
			own := &e.lanes[lane]
			if len(own.windows) > 0 {
				more |= 1 << lane
			}
			if (more|e.carried)>>lane&1 == 1 {
				e.moveOrigin(lane, own.end-own.origin)
			}
		}
		busy = more
	}
	e.machine.do(e.machine.summary)
	for lane := range sim.EachLane(e.carried & group) {
		e.averageCarried(lane)
	}
	return nil
}

// round takes each busy lane through its next window.
func (e *typed) round(ctx context.Context, l *lanes, group, busy uint64) error {
	m := e.machine
	for lane := range sim.EachLane(group &^ busy &^ e.halted) {
		e.halt(lane)
	}
	for lane := range sim.EachLane(busy &^ e.ready) {
		if err := e.enterWindow(ctx, l, lane); err != nil {
			return err
		}
	}
	waiting := l.running & group &^ busy
	if waiting == 0 {
		return e.run(ctx, l, busy)
	}
	// The machine draws a seed from every lane's generator, but only a window of the lane's own may move that on.
	saved := m.realization
	err := e.run(ctx, l, busy)
	for lane := range sim.EachLane(waiting) {
		m.realization.set(lane, saved.get(lane))
	}
	return err
}

// run calls the machine until no lane has time left. All lanes start together and step together, so a lane that is
// still going has made just as many steps as the machine, whatever its neighbours do.
func (e *typed) run(ctx context.Context, l *lanes, busy uint64) error {
	m := e.machine
	if m.watches = m.doubtWatches; busy&l.undecided != 0 {
		m.watches = m.allWatches
	}
	m.do(m.refresh)
	for steps, at := uint64(0), atWindow; ; at = atStep {
		if err := ctx.Err(); err != nil {
			return err
		}
		if e.wide != nil {
			e.wide.update(m.rows, m.first, m.end)
		}
		m.budget = m.stride
		reason := m.resume(at)
		for ; reason == alarmed; reason = m.resume(atChange) {
			if err := e.attend(ctx, l, busy); err != nil {
				return err
			}
		}
		if reason == finished {
			return nil
		}
		if steps += m.stride; steps%clockSteps == 0 {
			e.restartClocks(l, busy)
		}
	}
}

func (e *typed) halt(lane int) {
	e.machine.halt(lane)
	e.halted |= 1 << lane
	e.ready &^= 1 << lane
}

// fail stops a lane.
func (e *typed) fail(l *lanes, lane int, err error) {
	if e.failure == nil || l.realization[lane] < e.failed {
		e.failure, e.failed = err, l.realization[lane]
	}
	l.running &^= 1 << lane
	e.halt(lane)
}
