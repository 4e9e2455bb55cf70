package ensemble

import (
	"slices"
	"sort"

	"waggle/internal/measure"
)

// Part is consecutive realizations, and their result.
type Part struct {
	First, Count int
	Tally        *measure.Tally
	Histogram    *measure.Histogram

	shared map[*measure.SparseHistogram]uint64 // the plateaus that Histogram still lacks, and how often each
}

// queue gives out the realizations of some consecutive parts in order, and takes their outcomes in any order.
type queue struct {
	parts     []Part
	next, end int
	lanes     int            // of the simulator
	enough    func() bool    // or nil. Once it holds, nothing more is given out
	cutShort  bool           // by enough
	visit     func(*outcome) // or nil
}

func (e *Ensemble) newQueue(parts []Part) *queue {
	last := parts[len(parts)-1]
	q := &queue{parts: slices.Clone(parts), next: parts[0].First, end: last.First + last.Count, lanes: e.simulator.Lanes()}
	for i := range q.parts {
		e.empty(&q.parts[i])
	}
	return q
}

// empty gives a part the result of no realizations.
func (e *Ensemble) empty(p *Part) {
	p.Tally = measure.NewTally(e.layout, e.Rules)
	p.Histogram, p.shared = measure.NewHistogram(e.Network.Size, e.trace.populations-1), nil
}

// take returns the next realization, if there is one.
func (q *queue) take() (realization int, ok bool) { return q.takeBefore(q.end) }

// takeBefore is take, for realizations below a limit.
func (q *queue) takeBefore(limit int) (realization int, ok bool) {
	if q.next >= min(limit, q.end) {
		return 0, false
	}
	if q.enough != nil && q.next%q.lanes == 0 && q.next > q.parts[0].First && q.enough() {
		q.end, q.cutShort = q.next, true
		return 0, false
	}
	q.next++
	return q.next - 1, true
}

func (q *queue) partOf(realization int) *Part {
	after := sort.Search(len(q.parts), func(i int) bool { return q.parts[i].First > realization })
	return &q.parts[after-1]
}

func (q *queue) deliver(o *outcome) {
	part := q.partOf(o.Realization)
	part.Tally.Include(&o.Outcome)
	if o.plateau != nil {
		if part.shared == nil {
			part.shared = map[*measure.SparseHistogram]uint64{}
		}
		part.shared[o.plateau]++
	}
	if q.visit != nil {
		q.visit(o)
	}
}

// finish returns the parts as far as they were given out, with their histograms complete.
func (q *queue) finish() []Part {
	if q.cutShort {
		q.parts = slices.DeleteFunc(q.parts, func(p Part) bool { return p.First >= q.end })
		last := &q.parts[len(q.parts)-1]
		last.Count = q.end - last.First
	}
	for i := range q.parts {
		part := &q.parts[i]
		for p, times := range part.shared {
			part.Histogram.Include(p, times)
		}
		part.shared = nil
	}
	return q.parts
}
