package master

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"waggle/internal/model"
)

const (
	// MaxCourseBytes is the most memory that a course may take.
	MaxCourseBytes = 256 << 20
	// maxCourseNanoseconds limits the estimated time of each way to find a course. Both may be tried within a minute.
	maxCourseNanoseconds = 2e10
	// quickNanoseconds is a time so short that it is not worth looking for a faster way.
	quickNanoseconds = 2e7

	// negligible is a probability or a rate that is taken for 0, so that no product is subnormal, which would be slow.
	negligible = 1e-100
)

// Course asks for the distribution of a swarm at the times 0, Step, 2·Step, …, Steps·Step. The rates must not depend on
// time, and nothing stops the swarm.
type Course struct {
	Network *model.Network
	Groups  [][]int // sets of the model's states, whose agents are counted together
	Step    float64
	Steps   int
}

// Marginal is the distribution of the number of agents in a group.
type Marginal struct {
	Counts        []int     // those that can occur, rising
	Probabilities []float64 // of each. None is negative, and their sum is 1
}

// CourseTooLongError is the error for a course that would take too long to find.
type CourseTooLongError struct {
	States int
	Steps  int // that would be within the limit, which may be 0
}

func (e *CourseTooLongError) Error() string {
	return fmt.Sprintf("%d states can be followed for only %d steps", e.States, e.Steps)
}

// MaxStates is the most states that the swarm may be able to reach.
func (c Course) MaxStates() int {
	return int(MaxCourseBytes / (c.ownBytes() + float64(stateBytes+countBytes*len(c.Network.States)+
		jumpBytes*len(c.Network.Transitions))))
}

// ownBytes is what a course holds for each state, beyond the chain.
func (c Course) ownBytes() float64 { return float64(4*len(c.Groups) + 8*(maxBasis+4)) }

// Follow shows visit each group's distribution at each step, on one core. It may show one again, and the last then
// holds. A Marginal is valid only during the call. The errors of its probabilities sum to less than about 10⁻⁸.
//
// The error is the context's, ErrTooLarge past MaxStates, a *CourseTooLongError or a *model.BadRateError.
func (c Course) Follow(ctx context.Context, visit func(step, group int, m Marginal)) error {
	space, err := explore(ctx, c.Network, c.MaxStates(), nil)
	if err != nil {
		return err
	}
	groupings := space.groupings(ctx, c.Groups)
	w := walk{chain: space.chain, start: make([]float64, space.states()), step: c.Step, steps: c.Steps}
	for state, p := range space.start {
		w.start[state] = flushed(p.float())
	}
	w.visit = func(step int, probabilities []float64) {
		for group, g := range groupings {
			visit(step, group, g.marginal(probabilities))
		}
	}
	const groupNanoseconds = 3 // for each state
	w.visitNanoseconds = groupNanoseconds * float64(len(c.Groups)*space.states())
	lists := sizeOf(c.Network, float64(space.states()), float64(len(space.rate)), 0, 0).Bytes
	return w.follow(ctx, MaxCourseBytes-lists-c.ownBytes()*float64(space.states()))
}

// walk is a chain to be followed from a distribution through equal steps of time.
type walk struct {
	*chain
	start []float64
	step  float64
	steps int

	visit            func(step int, probabilities []float64) // takes them by state, at each step from 0 to steps
	visitNanoseconds float64
}

// follow chooses the way. The time of uniformization is known in advance, but grows with the fastest rate. That of the
// Krylov method does not grow so, but can only be guessed. So it is tried first, for as long as the other would take.
func (w walk) follow(ctx context.Context, spareBytes float64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	perStep := w.uniformNanoseconds()
	uniform := perStep * float64(w.steps)
	if uniform > quickNanoseconds {
		p, err := newPlan(ctx, w.chain)
		if err != nil {
			return err
		}
		k := krylov{walk: w, plan: p, allowance: min(uniform, maxCourseNanoseconds)}
		if k.bytes() <= spareBytes && k.likelyNanoseconds() <= k.allowance {
			if err := k.follow(ctx); !errors.Is(err, errAllowanceSpent) {
				return err
			}
		}
	}
	if !(uniform <= maxCourseNanoseconds) {
		return &CourseTooLongError{States: w.states(), Steps: int(maxCourseNanoseconds / perStep)}
	}
	return w.uniformize(ctx)
}

// grouping sums a distribution over the states into that of one group's count.
type grouping struct {
	Marginal
	class []int32 // by state, the place of its count in Counts
}

// groupings means nothing once the context has ended.
func (s *space) groupings(ctx context.Context, groups [][]int) []grouping {
	all, counts := make([]grouping, len(groups)), make([]int, len(s.network.States))
	for group := range all {
		all[group].class = make([]int32, s.states())
	}
	for state := 0; state < s.states() && ctx.Err() == nil; state++ {
		s.counts(int32(state), counts)
		for group, members := range groups {
			for _, member := range members {
				all[group].class[state] += int32(counts[member])
			}
		}
	}
	for group := 0; group < len(all) && ctx.Err() == nil; group++ {
		g := &all[group]
		distinct := slices.Compact(slices.Sorted(slices.Values(g.class)))
		for state, count := range g.class {
			place, _ := slices.BinarySearch(distinct, count)
			g.class[state] = int32(place)
		}
		for _, count := range distinct {
			g.Counts = append(g.Counts, int(count))
		}
		g.Probabilities = make([]float64, len(distinct))
	}
	return all
}

// marginal takes probabilities that their errors may have made slightly negative.
func (g grouping) marginal(probabilities []float64) Marginal {
	clear(g.Probabilities)
	for state, p := range probabilities {
		g.Probabilities[g.class[state]] += p
	}
	total := 0.0
	for class, p := range g.Probabilities {
		g.Probabilities[class] = max(0, p)
		total += g.Probabilities[class]
	}
	for class := range g.Probabilities {
		g.Probabilities[class] /= total
	}
	return g.Marginal
}

// flushed is 0 for an x that is negligible, and else x.
func flushed(x float64) float64 {
	if -negligible < x && x < negligible {
		return 0
	}
	return x
}
