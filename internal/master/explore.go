package master

import (
	"context"
	"encoding/binary"
	"math"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// space is the states that a swarm can reach, and the chain on them. It starts in the first of them.
type space struct {
	*chain
	network *model.Network
	keys    []string       // by state, its counts as varints
	start   []wide         // the probability of starting in each of the first states
	ends    map[int32]bool // the states at which the swarm is stopped, and which so have no jumps
}

func appendKey(key []byte, counts []int) []byte {
	for _, count := range counts {
		key = binary.AppendUvarint(key, uint64(count))
	}
	return key
}

// counts sets the number of agents in each of the model's states.
func (s *space) counts(state int32, counts []int) {
	key := []byte(s.keys[state])
	for i := range counts {
		count, size := binary.Uvarint(key)
		counts[i], key = int(count), key[size:]
	}
}

// evaluator evaluates a graph whose variables are the counts and then the time, which it must not use.
type evaluator struct {
	graph             *expr.Graph
	variables, values []float64
}

func newEvaluator(g *expr.Graph, n *model.Network) evaluator {
	return evaluator{graph: g, variables: make([]float64, len(n.States)+1), values: make([]float64, len(g.Nodes))}
}

func (e evaluator) evaluate(counts []int) {
	for i, count := range counts {
		e.variables[i] = float64(count)
	}
	e.graph.Evaluate(e.variables, e.values)
}

func (e evaluator) output(i int) float64 { return e.values[e.graph.Outputs[i]] }

// explorer numbers the states in the order in which a breadth-first search meets them.
type explorer struct {
	*space
	rates   evaluator
	numbers map[string]int32 // by key
	key     []byte           // scratch
}

// explore lists what a swarm can reach. The error is ErrTooLarge past maxStates, and a *model.BadRateError if some
// state has a rate that is negative or not finite. It goes no further than counts for which ends, if not nil, is true.
func explore(ctx context.Context, n *model.Network, maxStates int, ends func(counts []int) bool) (*space, error) {
	e := explorer{
		space:   &space{chain: newChain(), network: n, ends: map[int32]bool{}},
		rates:   newEvaluator(n.Rates(), n),
		numbers: map[string]int32{},
	}
	if err := e.listStarts(ctx, maxStates); err != nil {
		return nil, err
	}
	counts := make([]int, len(n.States))
	for state := int32(0); int(state) < len(e.keys); state++ {
		if state%16 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		e.counts(state, counts)
		if ends != nil && ends(counts) {
			e.ends[state] = true
			e.endState()
		} else if err := e.addJumps(state, counts); err != nil {
			return nil, err
		}
		if len(e.keys) > maxStates {
			return nil, ErrTooLarge
		}
	}
	return e.space, nil
}

func (e *explorer) addJumps(state int32, counts []int) error {
	e.rates.evaluate(counts)
	for i, transition := range e.network.Transitions {
		rate := e.rates.output(i)
		if rate == 0 || !transition.Possible(counts) {
			continue
		}
		if !(rate > 0) || math.IsInf(rate, 1) {
			return e.network.BadRate(i, counts, 0)
		}
		move(counts, transition.Changes, 1)
		target := e.number(counts)
		move(counts, transition.Changes, -1)
		if target != state {
			e.addJump(target, rate)
		}
	}
	e.endState()
	return nil
}

func (e *explorer) number(counts []int) int32 {
	e.key = appendKey(e.key[:0], counts)
	state, known := e.numbers[string(e.key)]
	if !known {
		state = int32(len(e.keys))
		e.keys = append(e.keys, string(e.key))
		e.numbers[e.keys[state]] = state
	}
	return state
}

func move(counts []int, changes []model.Term, direction int) {
	for _, change := range changes {
		counts[change.State] += direction * change.Agents
	}
}
