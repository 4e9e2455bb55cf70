package sweep

import (
	"fmt"
	"math"
	"sort"
	"strings"

	"waggle/internal/master"
	"waggle/internal/spec"
)

// MaxMemory is the most that Memory returns.
const MaxMemory = master.MaxBytes

// A cell whose lattice is too large may still be small, if its rates keep it to a part of the lattice. Only listing
// its states can show that, which takes about 2 µs a state.
const (
	maxListedStates   = 200_000 // of one cell
	sweepListedStates = 500_000 // of all that a request lists. The later cells are found out when they are solved
	listedNanoseconds = 1e9     // a guess at solving such a cell
)

// Memory is the most bytes that solving a batch holds at once. It is 0 for a simulation, which takes little.
func Memory(s *spec.Spec, ranges []Range) int64 {
	var most float64
	if s.Method == spec.Exact {
		for _, r := range ranges {
			most = max(most, master.Estimate(problemOf(s.Cell(r.Cell))).Bytes)
		}
	}
	return int64(min(most, MaxMemory))
}

// exactCost counts a nanosecond of the solver as one event.
func exactCost(c spec.Cell) cost {
	k := cost{weight: 1, lanes: 1, each: listedNanoseconds, setUp: attractorsCost(c.Spec)}
	if size := master.Estimate(problemOf(c)); size.Fits() {
		k.each = size.Nanoseconds
	}
	return k
}

// checkExact returns Faults if a cell is too large to solve.
func checkExact(s *spec.Spec) error {
	listed := 0.0
	// Axes usually rise, so going backwards meets the largest cell first.
	for index := s.Cells() - 1; index >= 0; index-- {
		c := s.Cell(index)
		p := problemOf(c)
		bound := master.Estimate(p)
		if bound.Fits() || listed > sweepListedStates {
			continue
		}
		measured, ok := master.Measure(p, int(min(maxListedStates, bound.States-1)))
		if !ok || !measured.Fits() {
			return refuseExact(c, bound)
		}
		listed += max(measured.States, 100) // setting a cell up takes as long as that many
	}
	return nil
}

func refuseExact(c spec.Cell, size master.Size) error {
	cell := fmt.Sprint("cell ", c.Index)
	if description := c.Describe(); description != "" {
		cell += " (" + description + ")"
	}
	reason := fmt.Sprintf("solving it would take %s of memory, where the limit is %s",
		gigabytes(size.Bytes), gigabytes(master.MaxBytes))
	remedies := []string{`remove "method" to simulate it`}
	if size.Bytes <= master.MaxBytes {
		reason = fmt.Sprintf("following them until quorum_after would take %.2g steps, where the limit is %.0g",
			size.TransientWork, master.MaxTransientWork)
		remedies = append(remedies, "lower quorum_after")
	}
	largest := "no swarm_size fits"
	if fits := largestSwarm(c); fits > 1 {
		largest = fmt.Sprint("the largest swarm_size that fits is ", fits)
	}
	return spec.Refuse("/method", "with %d agents, %s has up to %s states, and %s; %s; for this size, %s",
		c.Size(), cell, countOfStates(size.States), reason, largest, strings.Join(remedies, ", or "))
}

// largestSwarm is the most agents with which a cell that is too large would fit.
func largestSwarm(c spec.Cell) int {
	return sort.Search(c.Size(), func(fewer int) bool { return !master.Estimate(problemOf(c.Resized(fewer + 1))).Fits() })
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
