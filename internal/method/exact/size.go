package exact

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sort"
	"strings"

	"waggle/internal/design"
	"waggle/internal/master"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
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

// CostingWork is that of finding the states that a cell can reach.
func (Method) CostingWork(c design.Cell) float64 {
	network := c.Network()
	return float64(len(network.States) * len(network.Rates().Nodes))
}

// Cost is the solver's nanoseconds.
func (Method) Cost(ctx context.Context, c design.Cell) (method.Cost, error) {
	cost := method.Cost{Lanes: 1, Each: listedNanoseconds}
	if size := master.Estimate(problemByPart(c)); size.Fits() {
		cost.Each = size.Nanoseconds
	}
	return cost, ctx.Err()
}

// Estimate has no events.
func (Method) Estimate(
	_ context.Context, _ design.Cell, cost method.Cost, _ mixed.Kernel,
) (events, nanoseconds float64) {
	return 0, cost.Each + cost.SetUp
}

// Bytes lists the states of a cell that seems too large, because its rates may keep it to few.
func (Method) Bytes(ctx context.Context, c design.Cell, limit int64) (int64, error) {
	size := master.Estimate(problemByPart(c))
	if limit > 0 && min(size.Bytes, master.MaxBytes) > float64(limit) {
		measured, err := master.Measure(ctx, problemByPart(c), math.MaxInt, limit)
		if err == nil {
			size = measured
		} else if !errors.Is(err, master.ErrTooLarge) {
			return 0, err
		}
	}
	return int64(min(size.Bytes, master.MaxBytes)), ctx.Err()
}

// Admit refuses a cell that is too large to solve.
func (m Method) Admit(ctx context.Context, s *design.Sweep, cells design.Span) error {
	var listed, work float64
	// Axes usually rise, so going backwards meets the largest cell first.
	for index := cells.End - 1; index >= cells.First && work < sweepSizingWork && ctx.Err() == nil; index-- {
		c := s.Cell(index)
		p := problemByPart(c)
		if c.Typed() {
			work += m.CostingWork(c)
		}
		bound := master.Estimate(p)
		if bound.Fits() || listed > sweepListedStates {
			continue
		}
		measured, err := master.Measure(ctx, p, int(min(maxListedStates, bound.States-1)), master.MaxBytes)
		if errors.Is(err, master.ErrTooLarge) || err == nil && !measured.Fits() {
			return refuse(ctx, c, bound)
		}
		listed += max(measured.States, 100) // setting a cell up takes as long as that many
	}
	return ctx.Err()
}

func refuse(ctx context.Context, c design.Cell, size master.Size) error {
	fits := largestSwarm(ctx, c)
	if err := ctx.Err(); err != nil {
		return err
	}
	reason := fmt.Sprintf("solving it would take %s of memory, where the limit is %s",
		gigabytes(method.Above(size.Bytes, master.MaxBytes)), gigabytes(master.MaxBytes))
	remedies := []string{`remove "method" to simulate it`}
	if size.Bytes <= master.MaxBytes {
		reason = fmt.Sprintf("following them until quorum_after would take %.3g steps, where the limit is %.0g",
			method.Above(size.TransientWork, master.MaxTransientWork), master.MaxTransientWork)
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
		return ctx.Err() != nil || !master.Estimate(problemByPart(smaller)).Fits()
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
