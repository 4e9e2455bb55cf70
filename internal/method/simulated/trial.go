package simulated

import (
	"context"
	"crypto/sha256"
	"encoding/binary"

	"waggle/internal/design"
	"waggle/internal/ensemble"
	"waggle/internal/measure"
	"waggle/internal/sim/mixed"
)

// Trial tallies some realizations that are no part of a cell's results, to see whether its length suits it. They never
// stop at a steady state. Their random numbers depend on the seed alone, so a swarm takes the same paths in any unit of
// time, and neighbouring points tend to get the same length. The error may be a *sim.EventLimitError.
func Trial(ctx context.Context, c design.Cell, kernel mixed.Kernel, count int) (*measure.Tally, uint64, error) {
	x := experimentOf(c)
	simulator := kindOf(c, kernel).New(x.Process(), c.Seed)
	simulator.SetStream(sha256.Sum256(binary.LittleEndian.AppendUint64([]byte("trial"), c.Seed)))
	runs := ensemble.New(x, simulator)
	parts, err := runs.Run(ctx, []ensemble.Part{{Count: count}}, nil)
	if err != nil {
		return nil, runs.Events(), err
	}
	return parts[0].Tally, runs.Events(), nil
}
