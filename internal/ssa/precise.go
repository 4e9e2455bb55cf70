package ssa

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"

	"waggle/internal/model"
	"waggle/internal/portmath"
)

// precise is the direct method in float64, for the processes that float32 cannot resolve. It too is the same on
// every CPU.
//
// One realization is a chain of operations that each wait for the last. So the lanes take turns, an event each, and
// the processor overlaps them.
type precise struct {
	*block   // for its counts and means alone
	rates    []model.Rates
	response model.Response
	quorum   *model.Quorum
	initial  []int // the counts at t = 0, by option
	agents   float64
	binWidth float64

	lanes [Lanes]preciseLane
	// recent holds σ of the counts last seen, since counts move by one at a time.
	recent [4096]struct{ countPlusOne, sigma float64 }
}

type preciseLane struct {
	random      rand.PCG
	uncommitted float64
	left, opens float64 // in bins
	options     []preciseOption
}

// preciseOption is scalarOption in float64.
type preciseOption struct {
	count, area, signal, later float64
	afterGain, afterLoss       float64
}

func newPrecise(p Process) *precise {
	e := &precise{
		block:    &block{size: spread(float64(p.Size))},
		rates:    p.System.Options,
		response: p.System.Response,
		quorum:   p.Quorum,
		initial:  p.Start,
		agents:   float64(p.Size),
		binWidth: p.BinWidth,
	}
	options := make([]preciseOption, Lanes*len(e.rates))
	for lane := range e.lanes {
		e.lanes[lane].options = options[lane*len(e.rates):][:len(e.rates)]
	}
	return e
}

func (e *precise) start(lane int, high, low uint64) {
	s := &e.lanes[lane]
	s.random.Seed(high, low)
	s.uncommitted = e.agents
	for i, n := range e.initial {
		s.options[i] = preciseOption{count: float64(n), signal: float64(e.rates[i].Inhibition * e.sigma(float64(n)))}
		s.uncommitted -= float64(n)
		e.options[i].count[lane] = float32(n)
	}
	e.uncommitted[lane] = float32(s.uncommitted)
}

func (e *precise) sigma(count float64) float64 {
	r := &e.recent[uint(int(count))%uint(len(e.recent))]
	if r.countPlusOne != count+1 {
		r.countPlusOne, r.sigma = count+1, e.response.At(count/e.agents)
	}
	return r.sigma
}

func (e *precise) advance(ctx context.Context, l *lanes) (events uint64, err error) {
	started := l.running
	for lane := range eachLane(started) {
		e.lanes[lane].left, e.lanes[lane].opens = 1, l.openingInBin(lane)
	}
	for busy, turn := started, 1; busy != 0; turn++ {
		if turn%1024 == 0 && ctx.Err() != nil {
			return events, ctx.Err()
		}
		busy = e.turn(l, busy)
		events += uint64(bits.OnesCount64(busy))
	}
	for lane := range eachLane(started) {
		for i := range e.rates {
			o, now := &e.options[i], &e.lanes[lane].options[i]
			o.mean[lane] = float32(float64(o.count[lane]) + now.area)
			o.count[lane] = float32(now.count)
			now.area = 0
		}
		e.sumUncommitted(lane, len(e.rates))
	}
	return events, nil
}

// turn gives each busy lane its next event, and returns those that had one before the bin's end.
func (e *precise) turn(l *lanes, busy uint64) uint64 {
	var logs [Lanes]float64
	for lane := range eachLane(busy) {
		logs[lane] = portmath.Log(e.lanes[lane].uniform())
	}
	for lane := range eachLane(busy) {
		s := &e.lanes[lane]
		total, before := e.sumRates(s), s.left
		s.left += logs[lane] / (total * e.binWidth)
		if s.opens > 0 && e.stops(l, lane, before) || !(s.left > 0) {
			busy &^= 1 << lane
			continue
		}
		e.apply(s, s.uniform()*total)
	}
	return busy
}

// sumRates fills a lane's running totals, and returns the last.
func (e *precise) sumRates(s *preciseLane) (total float64) {
	for i := len(s.options) - 1; i > 0; i-- {
		s.options[i-1].later = s.options[i].later + s.options[i].signal
	}
	earlier := 0.0
	for i := range s.options {
		o, r := &s.options[i], &e.rates[i]
		o.afterGain = total + float64(s.uncommitted*(r.Discovery+r.Recruitment*o.count/e.agents))
		total = o.afterGain + float64(o.count*(r.Abandonment+o.later+earlier))
		o.afterLoss = total
		earlier += o.signal
	}
	return total
}

// apply makes the event whose channel holds target.
func (e *precise) apply(s *preciseLane, target float64) {
	var passed uint64
	for i := range s.options {
		passed += reached64(target, s.options[i].afterGain) + reached64(target, s.options[i].afterLoss)
	}
	o, change := &s.options[passed/2], math.Float64frombits(math.Float64bits(1)|passed<<63)
	o.count += change
	s.uncommitted -= change
	o.area += float64(change * s.left)
	o.signal = float64(e.rates[passed/2].Inhibition * e.sigma(o.count))
}

// stops is quorumWatch.stops in float64.
func (e *precise) stops(l *lanes, lane int, before float64) bool {
	s := &e.lanes[lane]
	due := min(before, s.opens)
	if s.left > due {
		return false
	}
	var committed [model.MaxOptions]int
	for i := range s.options {
		committed[i] = int(s.options[i].count)
	}
	option, ok := e.quorum.Decided(committed[:len(s.options)])
	if ok {
		l.decideInBin(lane, option, due)
		s.opens = 0
	}
	return ok && l.stopAtQuorum
}

// uniform returns the midpoint of one of 2⁵² equal parts of (0, 1).
func (s *preciseLane) uniform() float64 {
	return float64(int64(s.random.Uint64()>>11|1)) * 0x1p-53
}

// reached64 is reached for float64.
func reached64(x, bound float64) uint64 {
	return ^(math.Float64bits(x) - math.Float64bits(bound)) >> 63
}
