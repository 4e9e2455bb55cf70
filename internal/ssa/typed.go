package ssa

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"waggle/internal/model"
	"waggle/internal/ssa/compile"
)

// typed is the engine for any network. A machine interprets the compiled rates in float32, for all lanes at once. It
// pauses at whatever it cannot vouch for, and the float64 graph settles that for the one lane. docs/typed-kernel.md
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

	lanes    [Lanes]typedLane
	integral [][Lanes]float64 // by option, of its agents over the bin so far
	// By population:
	populationCounts, populationMeans []Row

	// Of the current call of advance:
	events  uint64
	failure error // of the lowest realization that has failed
	failed  int   // that realization
}

// typedLane is what Go keeps of a lane. The machine's clock for it runs from origin to end.
type typedLane struct {
	origin, end float64
	windows     []window // those still to come in this bin
	random      rand.PCG // for what is settled in float64
	absorbed    bool     // no event can ever happen again
	work        work
}

func newTyped(p Process, kernel Kernel) *typed {
	network := p.Network
	program := compile.Compile(network, p.BinWidth/math.Ln2, p.Quorum) // waits are drawn with log₂
	return &typed{
		network:          network,
		quorum:           p.Quorum,
		binWidth:         p.BinWidth,
		program:          program,
		machine:          newMachine(program, network, kernel),
		wide:             newWideValues(program),
		windows:          newWindows(program, network, p.BinWidth),
		graph:            newRateGraph(network),
		limit:            newEventLimit(network),
		integral:         make([][Lanes]float64, network.Options()),
		populationCounts: make([]Row, network.Options()+1),
		populationMeans:  make([]Row, network.Options()+1),
	}
}

func (e *typed) counts(population int) *Row { return &e.populationCounts[population] }
func (e *typed) means(population int) *Row  { return &e.populationMeans[population] }
func (e *typed) stateCounts(state int) *Row { return &e.machine.rows[state] }

func (e *typed) start(lane int, high, low uint64) {
	e.lanes[lane] = typedLane{}
	e.lanes[lane].random.Seed(high, low)
	e.machine.realization.set(lane, seededXoshiro(high, low))
	for state, count := range e.network.Start {
		e.machine.rows[state][lane] = float32(count)
		e.machine.areas[state][lane] = 0
	}
	e.sumPopulations(lane, lane+1)
}

// advance takes the lanes through the windows of their bins, a round for each. A lane that fails stops, and the others
// finish the bin, so that the error does not depend on which came to it first.
func (e *typed) advance(ctx context.Context, l *lanes) (events uint64, err error) {
	e.events, e.failure = 0, nil
	width := bits.Len64(l.running)
	e.machine.width = uint64(width)
	clear(e.integral)
	for lane := range eachLane(l.running) {
		e.lanes[lane].end, e.lanes[lane].work.inBin = 0, 0
		e.lanes[lane].windows = e.windows.of(l.bin[lane])
	}
	for busy := l.running; busy != 0; {
		if err := e.round(ctx, l, busy); err != nil {
			return e.events, err
		}
		for lane := range eachLane(busy) {
			if len(e.lanes[lane].windows) == 0 {
				busy &^= 1 << lane
			}
		}
		busy &= l.running
	}
	e.sumPopulations(0, width)
	e.average(width)
	return e.events, e.failure
}

// round takes each busy lane through its next window.
func (e *typed) round(ctx context.Context, l *lanes, busy uint64) error {
	m := e.machine
	m.limit, m.elapsed, m.opens = Row{}, Row{}, neverOpens
	for lane := range eachLane(busy) {
		if err := e.enterWindow(ctx, l, lane); err != nil {
			return err
		}
	}
	// The machine draws a seed from every lane's generator, but only a window of the lane's own may move that on.
	if waiting := l.running &^ busy; waiting != 0 {
		saved := m.realization
		defer func() {
			for lane := range eachLane(waiting) {
				m.realization.set(lane, saved.get(lane))
			}
		}()
	}
	if err := e.run(ctx, l); err != nil {
		return err
	}
	for option, states := range e.network.Committed {
		for _, state := range states {
			integral, counts, areas := &e.integral[option], &m.rows[state], &m.areas[state]
			for lane := range eachLane(busy) {
				integral[lane] += integrate(counts[lane], areas[lane], e.lanes[lane].end-e.lanes[lane].origin)
			}
			*areas = Row{}
		}
	}
	return nil
}

func (e *typed) enterWindow(ctx context.Context, l *lanes, lane int) error {
	own := &e.lanes[lane]
	w := &own.windows[0]
	own.origin, own.end, own.windows = own.end, w.end, own.windows[1:]
	if !w.admitted {
		return e.finishInFloat64(ctx, l, lane, 0)
	}
	for i, bounds := range w.signals {
		signal := &e.program.Signals[i]
		e.machine.rows[signal.Low][lane], e.machine.rows[signal.High][lane] = float32(bounds.Low), float32(bounds.High)
		if e.wide != nil {
			e.wide.setSignal(i, lane, bounds)
		}
	}
	e.machine.least[lane] = w.least
	if own.absorbed {
		e.machine.least[lane] = 0
	}
	e.setClock(l, lane)
	return nil
}

// setClock starts the machine's clock for a lane at its origin.
func (e *typed) setClock(l *lanes, lane int) {
	m, own := e.machine, &e.lanes[lane]
	m.elapsed[lane], m.limit[lane] = 0, float32(max(own.end-own.origin, 0))
	if l.undecided>>lane&1 == 0 {
		return
	}
	switch left := l.openingInBin(lane); {
	case left == 0:
	case 1-left <= own.origin:
		m.opens[lane] = -1
	default:
		m.opens[lane] = float32(1 - left - own.origin)
	}
}

// run calls the machine until no lane has time left. All lanes start together and step together, so a lane that is
// still going has made just as many steps as the machine, whatever its neighbours do.
func (e *typed) run(ctx context.Context, l *lanes) error {
	m := e.machine
	m.begin()
	for steps := uint64(0); ; {
		if err := ctx.Err(); err != nil {
			return err
		}
		if e.wide != nil {
			e.wide.update(m.rows, len(e.network.States), int(m.width))
		}
		m.budget, m.events = m.stride, 0
		reason := m.resume()
		for ; reason == alarmed; reason = m.resume() {
			if err := e.attend(ctx, l); err != nil {
				return err
			}
		}
		e.events += m.events
		if reason == finished {
			return nil
		}
		if steps += m.stride; steps%clockSteps == 0 {
			e.restartClocks(l)
		}
	}
}

// clockSteps is how many steps a float32 clock runs before it starts again from 0. So it resolves every wait, however
// many events a bin holds.
const clockSteps = 1024

func (e *typed) restartClocks(l *lanes) {
	m := e.machine
	for lane := range eachLane(l.running) {
		if own := &e.lanes[lane]; m.elapsed[lane] < m.limit[lane] {
			e.moveOrigin(lane, m.elapsed[lane])
			e.setClock(l, lane)
			ahead := float64(m.ceiling[lane]) * math.Ln2 * (own.end - own.origin)
			if !e.limit.charge(&own.work, clockSteps, ahead) {
				e.fail(l, lane, e.limit.exceeded(l.realization[lane], e.time(l, lane, own.origin)))
			}
		}
	}
}

// moveOrigin moves a lane's origin on to a time on the machine's clock, which must be no earlier than its last event.
func (e *typed) moveOrigin(lane int, elapsed float32) {
	m := e.machine
	for option, states := range e.network.Committed {
		for _, state := range states {
			e.integral[option][lane] += integrate(m.rows[state][lane], m.areas[state][lane], float64(elapsed))
			m.areas[state][lane] = 0
		}
	}
	e.lanes[lane].origin += float64(elapsed)
}

// integrate is the integral of a count from 0 to end, by parts: its last value times end, less area = Σ change·time.
func integrate(count, area float32, end float64) float64 {
	return float64(float64(count)*end) - float64(area)
}

// time is the model's time at a share of a lane's bin.
func (e *typed) time(l *lanes, lane int, share float64) float64 {
	return (float64(l.bin[lane]) + share) * e.binWidth
}

// fail stops a lane.
func (e *typed) fail(l *lanes, lane int, err error) {
	if e.failure == nil || l.realization[lane] < e.failed {
		e.failure, e.failed = err, l.realization[lane]
	}
	l.running &^= 1 << lane
	e.machine.halt(lane)
}

func (e *typed) sumPopulations(first, end int) {
	uncommitted := e.populationCounts[0][first:end]
	for lane := range uncommitted {
		uncommitted[lane] = float32(e.network.Size)
	}
	for option, states := range e.network.Committed {
		agents := e.populationCounts[option+1][first:end]
		clear(agents)
		for _, state := range states {
			for lane, count := range e.machine.rows[state][first:end] {
				agents[lane] += count
				uncommitted[lane] -= count
			}
		}
	}
}

// average sets the means. Rounding must not take one below 0.
func (e *typed) average(width int) {
	for lane := range width {
		uncommitted := float64(e.network.Size)
		for option := range e.integral {
			mean := e.integral[option][lane]
			if mean < 0 {
				mean = 0
			}
			e.populationMeans[option+1][lane] = float32(mean)
			uncommitted -= mean
		}
		if uncommitted < 0 {
			uncommitted = 0
		}
		e.populationMeans[0][lane] = float32(uncommitted)
	}
}
