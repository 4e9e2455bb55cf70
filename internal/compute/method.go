package compute

import (
	"context"
	"errors"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/method/exact"
	"waggle/internal/method/simulated"
	"waggle/internal/spec"
)

// methods has each method by its name. An instance may remember work from one batch to the next.
type methods map[spec.Method]method.Method

func newMethods() methods {
	return methods{spec.Simulation: new(simulated.Method), spec.Exact: exact.Method{}}
}

var sharedMethods = newMethods()

// MethodOf returns a cell's method.
func MethodOf(c design.Cell) method.Method { return sharedMethods[c.Method] }

// Key is equal only for cells whose pieces are equal, in any sweep.
func Key(c design.Cell) []byte { return MethodOf(c).Key(c) }

// Keys gives the key of each range's cell. Its only error is the context's.
func Keys(ctx context.Context, s *design.Sweep, ranges []method.Range) ([][]byte, error) {
	keys := make([][]byte, len(ranges))
	for i := 0; i < len(ranges) && ctx.Err() == nil; i++ {
		if i > 0 && ranges[i].Cell == ranges[i-1].Cell {
			keys[i] = keys[i-1]
		} else {
			keys[i] = Key(s.Cell(ranges[i].Cell))
		}
	}
	return keys, ctx.Err()
}

// CostOf is the method's cost of a cell, with that of its attractors.
func CostOf(ctx context.Context, c design.Cell) (method.Cost, error) {
	cost, err := MethodOf(c).Cost(ctx, c)
	cost.SetUp += attractorsCost(c)
	return cost, err
}

// Unreadable reports whether an error is that of a stored piece in no format that this version knows.
func Unreadable(err error) bool {
	return errors.Is(err, exact.ErrUnreadable) || measure.Unreadable(err)
}
