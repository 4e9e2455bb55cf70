package compute

import (
	"context"
	"fmt"

	"waggle/internal/design"
	"waggle/internal/method"
)

// Memory estimates the most bytes that computing a batch holds at once. Its only error is the context's.
func Memory(ctx context.Context, s *design.Sweep, ranges []method.Range) (most int64, err error) {
	for _, run := range consecutive(ranges) {
		cell := s.Cell(run[0].Cell)
		if cell.AwaitsLength {
			cell = cell.WithLength(Guess(ctx, cell))
		}
		bytes, err := MethodOf(cell).Bytes(ctx, cell, 0)
		if err != nil {
			return 0, err
		}
		most = max(most, bytes)
	}
	return most, nil
}

// MemoryError is a cell that is within Waggle's limits, but needs more memory than this process has for it.
type MemoryError struct {
	Cell  int
	Bytes int64
}

func (e *MemoryError) Error() string { return fmt.Sprintf("it needs %d bytes of memory", e.Bytes) }

// checkMemory returns a *MemoryError if a cell needs more than limit bytes. A limit of 0 is none.
func checkMemory(ctx context.Context, c design.Cell, limit int64) error {
	if limit == 0 {
		return nil
	}
	bytes, err := MethodOf(c).Bytes(ctx, c, limit)
	if err == nil && bytes > limit {
		return &MemoryError{Cell: c.Index, Bytes: bytes}
	}
	return err
}
