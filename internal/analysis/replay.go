package analysis

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/method/simulated"
	"waggle/internal/sim"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Groups names the parts of a swarm that are followed through time: the
// populations f_0 to f_k, unless there are no options, and then each state of a typed model.
func Groups(c design.Cell) (names []string) {
	for population := range c.Populations() {
		names = append(names, fmt.Sprint("f_", population))
	}
	if c.Typed() {
		names = append(names, c.Network().States...)
	}
	return names
}

// edgeTimes gives t_max·i/bins for each bin edge i. It is worked out exactly from the decimal
// that t_max was written as, and rounded once, so that a third of 0.3 is 0.1.
func edgeTimes(c design.Cell) []float64 {
	bins := c.Settings().Bins
	tMax, _ := new(big.Rat).SetString(strconv.FormatFloat(c.TMax, 'g', -1, 64)) // it is finite
	times, verbatim := make([]float64, bins+1), c.Rules().VerbatimNumbers
	for edge := range bins {
		if verbatim {
			times[edge] = c.TMax * float64(edge) / float64(bins)
			continue
		}
		share := big.NewRat(int64(edge), int64(bins))
		times[edge], _ = share.Mul(share, tMax).Float64()
	}
	times[bins] = c.TMax
	return times
}

// groupSizes is the size of one group at one bin edge, in consecutive realizations.
type groupSizes struct {
	first       int // the index of the first of them
	edge, group int
	agents      []float32
}

// replay simulates ranges of a cell again, to t_max, and shows each group at each edge to visit.
func replay(ctx context.Context, c design.Cell, ranges []method.Range, kernel mixed.Kernel, visit func(groupSizes)) error {
	simulator := simulated.NewSimulator(c, kernel)
	bins, populations, groups := c.Settings().Bins, c.Populations(), len(Groups(c))
	counts := func(group int) *sim.Row {
		if group < populations {
			return simulator.PopulationCounts(group)
		}
		return simulator.StateCounts(group - populations)
	}
	for _, r := range ranges {
		for first := r.First; first < r.End(); first += simulator.Lanes() {
			lanes := min(simulator.Lanes(), r.End()-first)
			sim.StopAll(simulator)
			for lane := range lanes {
				simulator.StartLane(lane, first+lane)
			}
			for edge := range bins + 1 {
				if edge > 0 {
					if err := errors.Join(simulator.Advance(ctx), ctx.Err()); err != nil {
						return explainStop(err)
					}
				}
				for group := range groups {
					visit(groupSizes{first: first, edge: edge, group: group, agents: counts(group)[:lanes]})
				}
			}
		}
	}
	return nil
}

// explainStop turns a simulation that the user's model has stopped into a refusal.
func explainStop(err error) error {
	if bad, ok := errors.AsType[*sim.RealizationError](err); ok {
		return spec.Refuse("", "a realization of this cell cannot go on: %v", bad)
	}
	if limit, ok := errors.AsType[*sim.EventLimitError](err); ok {
		return spec.Refuse("", "%v", limit)
	}
	return err
}

func checkSimulated(c design.Cell, table string) error {
	if c.Traits.Simulated {
		return nil
	}
	return spec.Refuse("", `an exact sweep has no realizations, and so no %s; `+
		`ask for its distribution, or run the spec with "method": "simulation"`, table)
}
