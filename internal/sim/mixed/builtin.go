package mixed

import (
	"context"
	"math"

	"waggle/internal/sim"
)

// builtIn is the float32 engine for the models of four rates.
type builtIn struct {
	*block
	sigma  []float32
	slices int
	// watching also looks for the quorum. It runs only while some lane can decide.
	plain, watching sliceFunc
	usedLanes       uint64           // what block.used says
	sums            [][Lanes]float64 // of the slices' means, by option
	lookout         *sliceLookout    // nil with no conditions
}

func newBuiltIn(p Process, kernel Kernel) *builtIn {
	e := &builtIn{block: new(block), slices: p.slices()}
	options, size := len(p.Start), float64(p.Size)
	method, sigma, scale := tabulate(p.System.Response, p.Size, &e.curve)
	e.sigma = sigma
	e.plain = kernel.implementation(routine{pair: options == 2, method: method})
	e.watching = kernel.implementation(routine{pair: options == 2, method: method, quorum: true})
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
		if p.Quorum != nil {
			o.belowQuorum = spread(float64(p.Quorum.Agents[i] - 1))
		}
	}
	if p.StopAtQuorum {
		e.stop = spread(-1)
	}
	if p.Conditions != nil {
		e.lookout = &sliceLookout{slices: e.slices, counts: make([]int, options+1)}
	}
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
		o.count[lane] = float32(n)
		o.signal[lane] = o.inhibition[0] * response(e.sigma, float32(n))
		uncommitted -= float32(n)
	}
	e.uncommitted[lane] = uncommitted
	e.changed[lane] = int32(e.options[1].count[lane])
}

func (e *builtIn) advance(ctx context.Context, l *lanes) (events uint64, err error) {
	if e.slices == 1 {
		return e.advanceSlice(l, 0), nil
	}
	clear(e.sums)
	for slice := 0; slice < e.slices && l.running != 0; slice++ {
		if err := ctx.Err(); err != nil {
			return events, err
		}
		events += e.advanceSlice(l, slice)
		for i := range e.sums {
			for lane, mean := range &e.options[i].mean {
				e.sums[i][lane] += float64(mean)
			}
		}
	}
	for lane := range Lanes {
		for i := range e.sums {
			e.options[i].mean[lane] = float32(e.sums[i][lane] / float64(e.slices))
		}
		e.sumUncommitted(lane, len(e.sums))
	}
	return events, nil
}

func (e *builtIn) advanceSlice(l *lanes, slice int) (events uint64) {
	for lane := range sim.EachLane(e.usedLanes ^ l.running) {
		e.used[lane] = float32(l.running >> lane & 1)
	}
	e.usedLanes = l.running

	open := e.openLanes(l, slice)
	var stopped uint64 // by a condition
	switch w := e.lookout; {
	case w != nil:
		w.lanes, w.slice, w.stopped = l, slice, 0
		events = uint64(portableWith(e.block, e.sigma, l.running, open != 0, w))
		stopped = w.stopped
	case open == 0:
		return uint64(e.plain(e.block, e.sigma, l.running))
	default:
		events = uint64(e.watching(e.block, e.sigma, l.running))
	}
	for lane := range sim.EachLane(open) {
		if left := e.decided[lane]; left > 0 {
			l.decideIn(lane, int(e.winner[lane])-1, slice, e.slices, left)
		}
	}
	l.running &^= stopped
	return events
}

// openLanes tells the block from when on each lane can decide in a slice, and returns those that can at all.
func (e *builtIn) openLanes(l *lanes, slice int) (open uint64) {
	if l.running&l.undecided == 0 {
		return 0
	}
	e.opens, e.decided = Row{}, Row{}
	for lane := range sim.EachLane(l.running & l.undecided) {
		if e.opens[lane] = l.opening(lane, slice, e.slices); e.opens[lane] > 0 {
			open |= 1 << lane
		}
	}
	return open
}
