package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sort"
	"strings"

	"waggle/internal/design"
	"waggle/internal/master"
	"waggle/internal/spec"
)

// A cell whose lattice is too large may still be small, if its rates keep it to a part of the lattice. Only listing
// its states can show that, which takes about 2 µs a state.
const (
	maxListedStates   = 200_000 // of one cell
	sweepListedStates = 500_000 // of all that a request lists. The later cells are found out when they are solved
	listedNanoseconds = 1e9     // a guess at solving such a cell
	// sweepSizingWork limits the states times the nodes of the rates, summed over the typed cells that a request sizes.
	sweepSizingWork = 1e9
)

// exactCost counts a nanosecond of the solver as one event.
func exactCost(c design.Cell) cost {
	k := cost{weight: 1, lanes: 1, each: listedNanoseconds, setUp: attractorsCost(c)}
	if size := master.Estimate(problemOf(c)); size.Fits() {
		k.each = size.Nanoseconds
	}
	return k
}

// checkExact returns Faults if a cell is too large to solve, or the context's error.
func checkExact(ctx context.Context, s *design.Sweep) error {
	var listed, work float64
	// Axes usually rise, so going backwards meets the largest cell first.
	for index := s.Cells() - 1; index >= 0 && work < sweepSizingWork && ctx.Err() == nil; index-- {
		c := s.Cell(index)
		p := problemOf(c)
		if s.Typed() {
			work += float64(len(p.Network.States) * len(p.Network.Rates().Nodes))
		}
		bound := master.Estimate(p)
		if bound.Fits() || listed > sweepListedStates {
			continue
		}
		measured, err := master.Measure(ctx, p, int(min(maxListedStates, bound.States-1)), master.MaxBytes)
		if errors.Is(err, master.ErrTooLarge) || err == nil && !measured.Fits() {
			return refuseExact(ctx, c, bound)
		}
		listed += max(measured.States, 100) // setting a cell up takes as long as that many
	}
	return ctx.Err()
}

func refuseExact(ctx context.Context, c design.Cell, size master.Size) error {
	fits := largestSwarm(ctx, c)
	if err := ctx.Err(); err != nil {
		return err
	}
	reason := fmt.Sprintf("solving it would take %s of memory, where the limit is %s",
		gigabytes(above(size.Bytes, master.MaxBytes)), gigabytes(master.MaxBytes))
	remedies := []string{`remove "method" to simulate it`}
	if size.Bytes <= master.MaxBytes {
		reason = fmt.Sprintf("following them until quorum_after would take %.3g steps, where the limit is %.0g",
			above(size.TransientWork, master.MaxTransientWork), master.MaxTransientWork)
		remedies = append(remedies, "lower quorum_after")
	}
	largest := "no swarm_size fits"
	if fits > 1 {
		largest = fmt.Sprint("the largest swarm_size that fits is ", fits)
	}
	return spec.Refuse("/method", "with %d agents, %s has up to %s states, and %s; %s; for this size, %s",
		c.Size(), c.Name(), countOfStates(size.States), reason, largest, strings.Join(remedies, ", or "))
}

// largestSwarm is the most agents with which a cell that is too large would fit.
func largestSwarm(ctx context.Context, c design.Cell) int {
	return sort.Search(c.Size(), func(fewer int) bool {
		smaller := c
		smaller.Swarm = c.Resized(fewer + 1)
		return ctx.Err() != nil || !master.Estimate(problemOf(smaller)).Fits()
	})
}

func countOfStates(states float64) string {
	if states < 1e9 {
		return fmt.Sprintf("%.0f", states)
	}
	return roughly(states)
}

func gigabytes(bytes float64) string { return roughly(bytes/(1<<30)) + " GiB" }

func roughly(x float64) string {
	if math.IsInf(x, 1) {
		return "1e+308 or more"
	}
	return fmt.Sprintf("%.3g", x)
}
