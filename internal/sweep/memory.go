package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"

	"waggle/internal/design"
	"waggle/internal/ensemble"
	"waggle/internal/master"
	"waggle/internal/spec"
)

// Memory estimates the most bytes that computing a batch holds at once, by any method. Its only error is the context's.
func Memory(ctx context.Context, s *design.Sweep, ranges []Range) (most int64, err error) {
	for _, run := range consecutive(ranges) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		most = max(most, cellMemory(s.Cell(run[0].Cell)))
	}
	return most, nil
}

const (
	meanBytes  = 8  // a population's mean in one bin of one lane: a float32, and room for a copy
	agentBytes = 16 // the tables of σ, for one count
)

func cellMemory(c design.Cell) int64 {
	if c.Method == spec.Exact {
		return int64(min(master.Estimate(problemOf(c)).Bytes, master.MaxBytes))
	}
	bins, options := c.Settings().Bins, c.Options
	return meanBytes*int64(bins*(options+1)*ensemble.Together(bins, options)) + agentBytes*int64(c.Size())
}

// MemoryError is a cell that is within Waggle's limits, but needs more memory than this process has for it.
type MemoryError struct {
	Cell  int
	Bytes int64
}

func (e *MemoryError) Error() string { return fmt.Sprintf("it needs %d bytes of memory", e.Bytes) }

// checkMemory returns a *MemoryError if a cell needs more than limit bytes. A limit of 0 is none. The estimate of an
// exact cell is far too high if its rates keep it to few states, so those are listed before it is turned away.
func checkMemory(ctx context.Context, c design.Cell, limit int64) error {
	if limit == 0 {
		return nil
	}
	bytes := cellMemory(c)
	if bytes > limit && c.Method == spec.Exact {
		measured, err := master.Measure(ctx, problemOf(c), math.MaxInt, limit)
		if err == nil {
			bytes = int64(min(measured.Bytes, master.MaxBytes))
		} else if !errors.Is(err, master.ErrTooLarge) {
			return err
		}
	}
	if bytes > limit {
		return &MemoryError{Cell: c.Index, Bytes: bytes}
	}
	return nil
}
