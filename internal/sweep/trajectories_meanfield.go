package sweep

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/meanfield"
	"waggle/internal/spec"
)

// MeanField is the solution of the mean-field equations at some times.
type MeanField struct {
	Path    Path   // NaN where it was not reached
	Reached int    // the number of times that have a value
	Stopped string // why the others have none
}

func solveMeanField(ctx context.Context, c spec.Cell, times []float64) (MeanField, error) {
	m := MeanField{Path: newPath(len(Groups(c)), len(times))}
	path, binWidth := meanfield.NewPath(c.System(), startFractions(Process(c)), 1e-9), Settings(c.Spec).BinWidth()
	for ; m.Reached < len(times); m.Reached++ {
		if m.Reached > 0 {
			err := path.Advance(ctx, binWidth)
			if errors.Is(err, meanfield.ErrTooManySteps) {
				m.Stopped = fmt.Sprintf("After t = %s %v.", spec.Brief(times[m.Reached-1]), err)
				break
			} else if err != nil {
				return m, err
			}
		}
		for group, fraction := range append([]float64{max(0, 1-floats.Sum(path.F))}, path.F...) {
			m.Path[group][m.Reached] = fraction
		}
	}
	return m, nil
}
