package mixed

import (
	"context"
	"math/bits"
	"unsafe"

	"waggle/internal/model"
	"waggle/internal/sim"
)

// precise is the engine in float64, for the built-in processes that float32 cannot resolve.
//
// Its assembly, where there is any, does the bulk of a bin. It leaves to the Go twin the last few lanes, and those in
// which an option has enough agents for the quorum.
type precise struct {
	*preciseBlock
	results block // for its counts and means alone
	inUse   []preciseOption
	sigma   []float64 // by count; nil for the linear response
	quorum  *model.Quorum
	shown   []int // scratch for the counts that a lookout is shown, by state

	bulk  preciseFunc
	width int // the lanes that one call of bulk works on
}

// preciseFunc takes the address of its first lane in a preciseBlock's first row, and returns the number of events.
// If that is sliceEvents or more, it only paused.
type preciseFunc func(b unsafe.Pointer, sigma *float64) uint32

// preciseRoutines is routines for float64.
type preciseRoutines struct {
	width         int
	linear, table preciseFunc
}

type preciseRow [Lanes]float64

// preciseBlock is block in float64. Time is measured in bins.
type preciseBlock struct {
	random         pcgs
	left, opens    preciseRow
	size, binWidth preciseRow
	wait           preciseRow // ln u

	afterWait, afterChoice pcgs       // scratch of the assembly
	choice, going          preciseRow // scratch of the assembly

	optionBytes [Lanes]uint64
	options     [model.MaxOptions]preciseOption
}

// preciseOption is option in float64.
type preciseOption struct {
	count, area, signal, later, afterGain, afterLoss preciseRow
	change                                           preciseRow // scratch of the assembly

	discovery, abandonment, recruitment, inhibition, belowQuorum preciseRow
}

func (r *preciseRow) fill(x float64) {
	for lane := range r {
		r[lane] = x
	}
}

func newPrecise(p Process, kernel Kernel) *precise {
	e := &precise{preciseBlock: new(preciseBlock), quorum: p.Quorum}
	e.results.size = spread(float64(p.Size))
	e.size.fill(float64(p.Size))
	e.binWidth.fill(p.BinWidth)
	e.inUse = e.options[:p.Options()]
	for lane := range e.optionBytes {
		e.optionBytes[lane] = uint64(p.Options()) * uint64(unsafe.Sizeof(preciseOption{}))
	}
	for i, rates := range p.System.Options {
		o := &e.options[i]
		o.discovery.fill(rates.Discovery)
		o.abandonment.fill(rates.Abandonment)
		o.recruitment.fill(rates.Recruitment)
		o.inhibition.fill(rates.Inhibition)
		if p.Quorum != nil {
			o.belowQuorum.fill(float64(p.Quorum.Agents[i] - 1))
		}
	}

	functions := assembly[kernel].precise
	e.bulk, e.width = functions.linear, functions.width
	if response := p.System.Response; response.Type != model.Linear {
		e.bulk = functions.table
		e.sigma = make([]float64, p.Size+1)
		for n := range e.sigma {
			e.sigma[n] = response.At(float64(n) / float64(p.Size))
		}
	}
	if p.Conditions != nil { // which only the twin looks out for
		e.bulk, e.shown = nil, make([]int, p.Options()+1)
	}
	return e
}

func (e *precise) counts(population int) *Row { return e.results.counts(population) }
func (e *precise) means(population int) *Row  { return e.results.means(population) }
func (e *precise) stateCounts(state int) *Row { return e.results.counts(state) }

func (e *precise) start(lane int, counts []int, high, low uint64) {
	e.random.high[lane], e.random.low[lane] = high, low
	for i, n := range counts[1:] {
		e.setCount(&e.options[i], lane, float64(n))
		e.options[i].area[lane] = 0
		e.results.options[i].count[lane] = float32(n)
	}
	e.results.sumUncommitted(lane, len(e.inUse))
}

func (e *precise) mostBins() int { return 1 }
func (e *precise) show(int)      {}

func (e *precise) advance(ctx context.Context, l *lanes, _ int) (events uint64, err error) {
	started := l.running
	e.left = preciseRow{}
	for lane := range sim.EachLane(started) {
		e.left[lane], e.opens[lane] = 1, l.openingInBin(lane)
	}
	if e.bulk != nil {
		if events, err = e.advanceInBulk(ctx, started); err != nil {
			return events, err
		}
	}
	for busy, turn := e.unfinished(), 1; busy != 0; turn++ {
		if turn%1024 == 0 && ctx.Err() != nil {
			return events, ctx.Err()
		}
		if e.shown != nil {
			busy = e.lookOut(l, busy)
		}
		busy = e.turn(l, busy)
		events += uint64(bits.OnesCount64(busy))
	}
	for lane := range sim.EachLane(started) {
		e.publish(lane)
	}
	return events, nil
}

func (e *precise) advanceInBulk(ctx context.Context, running uint64) (events uint64, err error) {
	for first := 0; first < Lanes; first += e.width {
		for paused := anyOf(running, first, e.width); paused; {
			n := e.bulk(unsafe.Add(unsafe.Pointer(e.preciseBlock), 8*first), unsafe.SliceData(e.sigma))
			events += uint64(n)
			if paused = n >= sliceEvents; paused && ctx.Err() != nil {
				return events, ctx.Err()
			}
		}
	}
	return events, nil
}

// unfinished returns the lanes that have time left.
func (e *precise) unfinished() (busy uint64) {
	for lane, left := range &e.left {
		if left > 0 {
			busy |= 1 << lane
		}
	}
	return busy
}

// publish rounds a lane's counts and means into the results, at the end of a bin.
func (e *precise) publish(lane int) {
	for i := range e.inUse {
		result, o := &e.results.options[i], &e.inUse[i]
		result.mean[lane] = float32(float64(result.count[lane]) + o.area[lane])
		result.count[lane] = float32(o.count[lane])
		o.area[lane] = 0
	}
	e.results.sumUncommitted(lane, len(e.inUse))
}
