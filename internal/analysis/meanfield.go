package analysis

import (
	"context"
	"errors"
	"fmt"

	"waggle/internal/design"
	"waggle/internal/meanfield"
	"waggle/internal/model"
	"waggle/internal/spec"
)

// MeanField is the solution of the mean-field equations at some times.
type MeanField struct {
	Path        Path   // NaN where it was not reached
	IsWellMixed bool   // and so of another swarm than the cell's, which is in space
	Reached     int    // the number of times that have a value
	Stopped     string // why the others have none
}

func solveMeanField(ctx context.Context, c design.Cell, times []float64) (MeanField, error) {
	m := MeanField{Path: newPath(len(Groups(c)), len(times)), IsWellMixed: c.Space != nil}
	if c.Network().UsesPosition() {
		m.Stopped = "The rates depend on an agent's position, so there is no well-mixed swarm to compare with."
		return m, nil
	}
	path, binWidth := meanfield.NewPath(c.Network(), 1e-9), c.Settings().BinWidth()
	for ; m.Reached < len(times); m.Reached++ {
		if m.Reached > 0 {
			err := path.Advance(ctx, binWidth)
			var badRate *model.BadRateError
			if errors.Is(err, meanfield.ErrTooManySteps) || errors.As(err, &badRate) {
				m.Stopped = fmt.Sprintf("After t = %s %v.", spec.Brief(times[m.Reached-1]), err)
				break
			} else if err != nil {
				return m, err
			}
		}
		fractions := path.Populations()
		if len(m.Path) > len(fractions) {
			fractions = append(fractions, path.States()...)
		}
		for group, fraction := range fractions {
			m.Path[group][m.Reached] = fraction
		}
	}
	return m, nil
}
