package mixed

import (
	"context"
	"math"
	"slices"

	"waggle/internal/sim"
)

// builtIn is the float32 engine for the models of four rates.
type builtIn struct {
	*block
	sigma  []float32
	slices int
	// watching also looks for the quorum. It runs only while some lane can decide.
	plain, watching stepsFunc
	begin, end      edgeFunc
	history         history
	pace            pace
	usedLanes       uint64           // what block.used says
	sums            [][Lanes]float64 // of the slices' means, by option

	fences             fences
	watchesUncommitted bool
	shown              []int // scratch for one lane's counts, by state
}

func newBuiltIn(p Process, kernel Kernel) *builtIn {
	e := &builtIn{block: new(block), slices: p.slices(), pace: pace{stepCost: p.builtInEventCost()}}
	options, size := len(p.Start), float64(p.Size)
	method, sigma, scale := tabulate(p.System.Response, p.Size, &e.curve)
	e.sigma = sigma
	e.plain = kernel.implementation(routine{pair: options == 2, method: method})
	e.watching = kernel.implementation(routine{pair: options == 2, method: method, quorum: true})
	e.begin, e.end = kernel.edges()
	e.size = spread(size)
	for lane := range e.optionBytes {
		e.optionBytes[lane] = uint32(options) * optionSize
	}

	unit := p.BinWidth / float64(e.slices) / math.Ln2
	for i, rates := range p.System.Options {
		o := &e.options[i]
		o.discovery = spread(rates.Discovery * unit)
		o.abandonment = spread(rates.Abandonment * unit)
		o.recruitment = spread(rates.Recruitment * unit / size)
		o.inhibition = spread(rates.Inhibition * unit * scale)
		o.number = spread(float64(i + 1))
		e.history.track(&o.count, &o.area)
		if p.Quorum != nil {
			o.belowQuorum = spread(float64(p.Quorum.Agents[i] - 1))
		}
	}
	if p.StopAtQuorum {
		e.stop = spread(-1)
	}
	e.fences, e.shown = newFences(p.Conditions), make([]int, options+1)
	e.watchesUncommitted = slices.ContainsFunc(e.fences, func(f fenceRows) bool { return f.state == 0 })
	if e.slices > 1 {
		e.sums = make([][Lanes]float64, options)
	}
	return e
}

func (e *builtIn) start(lane int, counts []int, high, low uint64) {
	e.realization.set(lane, seededXoshiro(high, low))
	uncommitted := e.size[0]
	for i, n := range counts[1:] {
		o := &e.options[i]
		o.count[lane], o.before[lane], o.area[lane] = float32(n), float32(n), 0
		o.signal[lane], o.change[lane] = o.inhibition[0]*response(e.sigma, float32(n)), 0
		uncommitted -= float32(n)
	}
	e.uncommitted[lane] = uncommitted
	e.changed[lane], e.inFirst[lane] = int32(e.options[1].count[lane]), 0
	e.fences.reset(lane)
}

// mostBins is also 1 where a bin has several slices, and thus so many events that lanes hardly wait.
func (e *builtIn) mostBins() int {
	if e.slices > 1 || !e.pace.gainsByRunningFree() {
		return 1
	}
	return e.history.mostBins()
}

func (e *builtIn) advance(ctx context.Context, l *lanes, bins int) (events uint64, err error) {
	e.history.begin(bins)
	e.pace.inStep = bins == 1
	if e.slices == 1 {
		events, err = e.advanceSlices(ctx, l, 0)
		e.history.end()
		return events, err
	}
	clear(e.sums)
	for slice := 0; slice < e.slices && l.running != 0; slice++ {
		more, err := e.advanceSlices(ctx, l, slice)
		if events += more; err != nil {
			return events, err
		}
		e.end(e.block)
		for i := range e.sums {
			for lane, mean := range &e.options[i].mean {
				e.sums[i][lane] += float64(mean)
			}
		}
	}
	return events, nil
}

func (e *builtIn) show(bin int) {
	if e.slices == 1 {
		e.history.recall(bin)
		e.end(e.block)
		return
	}
	for lane := range Lanes {
		for i := range e.sums {
			e.options[i].mean[lane] = float32(e.sums[i][lane] / float64(e.slices))
		}
		e.sumUncommitted(lane, len(e.sums))
	}
}

// advanceSlices takes each running lane through one slice of its bin, and on through the history's other bins.
func (e *builtIn) advanceSlices(ctx context.Context, l *lanes, slice int) (events uint64, err error) {
	for lane := range sim.EachLane(e.usedLanes ^ l.running) {
		e.used[lane] = float32(l.running >> lane & 1)
	}
	e.usedLanes = l.running
	e.begin(e.block)

	var open uint64 // the lanes that can decide in their present slice
	if l.running&l.undecided != 0 {
		e.opens, e.decided = Row{}, Row{}
		open = e.openLanes(l, l.running, slice)
	}
	for busy := l.running; busy != 0; {
		if err := ctx.Err(); err != nil {
			return events, err
		}
		steps := e.plain
		if open != 0 {
			steps = e.watching
		}
		made, going, slots := steps(e.block, e.sigma, busy, e.budget())
		events += uint64(made)
		var stopped uint64 // by a condition
		if len(e.fences) > 0 {
			stopped = e.lookOut(l, going, slice)
			going &^= stopped
		}
		finished := busy &^ going
		for lane := range sim.EachLane(finished & open) {
			if left := e.decided[lane]; left > 0 {
				l.decideIn(lane, int(e.winner[lane])-1, slice, e.slices, left)
			}
			e.opens[lane], e.decided[lane] = 0, 0
		}
		l.running &^= stopped
		crossing := finished &^ e.history.inLastBin
		e.history.cross(l, crossing)
		e.slice.reseed(&e.realization, crossing)
		for lane := range sim.EachLane(crossing) {
			e.left[lane] = 1
		}
		open = open&^finished | e.openLanes(l, crossing, slice)
		e.pace.noteEvents(uint64(made))
		e.pace.notePause(slots, finished)
		busy = going&busy | crossing
	}
	return events, nil
}

// budget is the steps until the kernel's next pause.
func (e *builtIn) budget() uint64 {
	if len(e.fences) > 0 {
		return 1 // Conditions are judged after every event.
	}
	return e.pace.steps()
}

// openLanes tells the block from when on some lanes can decide in a slice, and returns those that can at all.
func (e *builtIn) openLanes(l *lanes, some uint64, slice int) (open uint64) {
	for lane := range sim.EachLane(some & l.undecided) {
		if e.opens[lane] = l.opening(lane, slice, e.slices); e.opens[lane] > 0 {
			open |= 1 << lane
		}
	}
	return open
}
