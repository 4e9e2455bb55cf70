package spatial

import (
	"context"
	"encoding/binary"
	"errors"

	"waggle/internal/lib/random"
	"waggle/internal/sim"
	"waggle/internal/space"
)

// mostSteps bounds the work of one realization to under an hour.
const mostSteps = 2e10

var errTooManySteps = errors.New("too many steps")

// runner takes one realization after another through its bins, and chooses their kernels.
type runner struct {
	swarm
	process sim.Process
	// worldKey names the world that is kept if none is drawn anew. It leaves the model out, so that the cells of a sweep
	// that differ only in their rates are compared on the same graph.
	worldKey []byte

	uniform  kernel // the one with one bound for all agents that the rules allow, or nil
	weighted kernel
	cheapTry kernel // uniform if it can run in the present world, or else nil
	current  kernel
	// The kernel is reviewed after so many tries, by the tries and events since the last review.
	reviewAt, triesBefore, eventsBefore uint64
}

func newRunner(p sim.Process, seed uint64) *runner {
	network := p.Network
	book := newRateBook(newRules(network, p.Space.Period()))
	looking := lookingRate(p, book.rules)
	r := &runner{process: p, worldKey: p.Space.AppendWorldKey(binary.LittleEndian.AppendUint64([]byte("world"), seed))}
	r.swarm = swarm{
		states: make([]uint8, network.Size),
		ballot: ballot{
			quorum: p.Quorum, stops: p.StopAtQuorum, committed: network.Committed, support: make([]int, network.Options()),
		},
		world: space.NewWorld(p.Space, looking),
	}
	if p.Conditions != nil {
		r.lookout = &sim.NewLookouts(p.Conditions, network, 1)[0]
	}
	r.counts = r.allCounts[:len(network.States)]
	k := &weighted{swarm: &r.swarm, book: book, periods: periods(p.BinWidth, p.Bins, book.usesTime)}
	switch r.weighted = k; {
	case r.world.Graph != nil:
		sight := newGraphSight(&r.swarm, book, p.BinWidth)
		k.sight, k.classes = sight, sight.classes
		if copying := newCopying(&r.swarm, book.rules); copying != nil {
			r.uniform = copying
		} else if tabulated := newTabulated(&r.swarm, book.rules); tabulated != nil {
			r.uniform = tabulated
		}
	case r.world.Floor != nil:
		sight := &floorSight{byState: newByState(&r.swarm, book), known: map[surroundings]rateRanges{}}
		sight.searchSteps = uint64(p.Space.SearchTime(looking) / stepTime)
		k.sight, k.classes = sight, sight.classes
	default:
		sight := &completeSight{byState: newByState(&r.swarm, book)}
		k.sight, k.classes = sight, sight.classes
	}
	return r
}

// start puts the realization of a source at t = 0. What goes wrong is the swarm's failure.
func (r *runner) start(source random.Source) {
	r.now, r.tries, r.events, r.steps = 0, 0, 0, 0
	if network := r.process.Network; network.Lotteries != nil {
		network.DrawStart(source.Fork(), r.counts)
	} else {
		copy(r.counts, network.Start)
	}
	r.reopen(r.counts)
	ofWorld := source.Fork()
	if !r.world.Redraw {
		ofWorld = random.New(r.worldKey, 0)
	}
	if r.failure = r.world.Draw(ofWorld); r.failure != nil {
		return
	}
	r.source = source
	r.world.Populate(&r.source, r.counts, r.states)
	if r.stopped {
		return
	}
	r.cheapTry = nil
	if r.uniform != nil && r.uniform.start() {
		r.cheapTry, r.current = r.uniform, r.uniform
	} else {
		r.current = r.weighted
		r.current.start()
	}
	r.scheduleReview()
}

// advance simulates up to the end of a bin, unless the realization ends before.
func (r *runner) advance(ctx context.Context, end float64) error {
	const stepsAtOnce = 1 << 13
	began, stepsBefore := r.now, r.steps
	for r.openBin(end); r.now < end && !r.ended(); {
		r.current.run(r.steps + stepsAtOnce)
		if r.cheapTry != nil && r.tries >= r.reviewAt && !r.ended() {
			r.review()
		}
		if r.now < end && ctx.Err() != nil {
			return ctx.Err()
		}
		if r.failure == nil && r.isHopeless(float64(r.steps-stepsBefore), (r.now-began)/(end-began)) {
			r.failure = errTooManySteps
		}
	}
	if r.failure == nil && !r.stopped {
		r.open(r.counts, end)
	}
	return r.failure
}

// isHopeless reports whether the realization is past the limit, or will be within this bin, of which a share has taken
// so many steps. A burst of events is over once it has moved every agent a few times, so only a longer run of steps
// is taken to last.
func (r *runner) isHopeless(steps, share float64) bool {
	lasting := steps > mostSteps/256+8*float64(len(r.states))*(1+r.world.MeanDegree()*float64(oneIf(r.world.Graph != nil)))
	return r.steps > mostSteps || lasting && steps > share*mostSteps
}

// review changes to the kernel that would have been faster. An event of the weighted kernel sorts the actor's
// neighbours into classes again, and each costs about as much as eight cheap tries. The margin between the two
// thresholds, and the time between reviews, keep the changes themselves from costing much.
func (r *runner) review() {
	breakEven := 8 * (3 + r.world.MeanDegree())
	tries, events := float64(r.tries-r.triesBefore), float64(r.events-r.eventsBefore)
	switch {
	case r.current == r.cheapTry && tries > breakEven*events:
		r.current = r.weighted
		r.current.start()
	case r.current == r.weighted && 4*r.cheapTry.pace() < breakEven*r.weighted.pace():
		r.current = r.cheapTry
		r.current.start()
	}
	r.scheduleReview()
}

func (r *runner) scheduleReview() {
	perAgent := 32
	if r.current == r.weighted {
		perAgent = 2
	}
	r.triesBefore, r.eventsBefore, r.reviewAt = r.tries, r.events, r.tries+uint64(perAgent*(len(r.states)+64))
}
