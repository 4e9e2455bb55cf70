package sweep

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"waggle/internal/meanfield"
	"waggle/internal/spec"
	"waggle/internal/ssa"
)

// Trajectories holds the state of some realizations of a cell at each bin edge,
// beside the mean-field solution from the same start.
type Trajectories struct {
	Cell      spec.Cell
	First     int // the index of the first realization
	Times     []float64
	Simulated []Path
	MeanField Path
}

// Path holds fractions by population, the uncommitted first, then by time.
type Path [][]float64

const (
	maxTrajectoryValues = 6_000_000
	maxTrajectoryCost   = 5e10 // nanoseconds, at the bound on events
)

// RecomputeTrajectories gives the realizations from first that the cell's table counts:
// count of them, or as many as there are.
func RecomputeTrajectories(ctx context.Context, c spec.Cell, first, count int, kernel ssa.Kernel) (*Trajectories, error) {
	count = min(count, c.Spec.Realizations-first)
	if err := checkTrajectories(c, first, count, kernel); err != nil {
		return nil, err
	}
	bins := Settings(c.Spec).Bins
	t := &Trajectories{Cell: c, First: first, Times: make([]float64, bins+1)}
	for edge := range t.Times {
		t.Times[edge] = c.Spec.TMax * float64(edge) / float64(bins)
	}
	t.Times[bins] = c.Spec.TMax
	process := Process(c)
	simulator := ssa.New(process, c.Spec.Seed, kernel)
	for done := 0; done < count; done += ssa.Lanes {
		if err := t.simulate(ctx, simulator, float64(process.Size), min(ssa.Lanes, count-done)); err != nil {
			return nil, err
		}
	}
	return t, t.solve(ctx, process)
}

func checkTrajectories(c spec.Cell, first, count int, kernel ssa.Kernel) error {
	if count < 1 {
		return spec.Refuse("", "first is %d, but the cell's realizations count from 0 to %d", first, c.Spec.Realizations-1)
	}
	if most := maxTrajectoryValues/((Settings(c.Spec).Bins+1)*(c.Spec.Options+1)) - 1; count > most {
		return spec.Refuse("", "count is %d, but with these bins and options at most %d trajectories fit in one answer", count, most)
	}
	k, paid := costOf(c), float64(count)
	each := k.bound * optionsWeight(c.Spec) * kernel.EventNanoseconds()
	if k.lanes == 1 {
		each = k.bound * k.weight
	} else if kernel != ssa.Portable {
		paid = math.Ceil(paid/ssa.Lanes) * ssa.Lanes // empty lanes take as long as full ones
	}
	if paid*each > maxTrajectoryCost {
		return spec.Refuse("", "%d trajectories of this cell take too long to recompute in one request; lower count, or run the cell with a shorter t_max", count)
	}
	return nil
}

func (t *Trajectories) newPath() Path {
	path := make(Path, t.Cell.Spec.Options+1)
	for population := range path {
		path[population] = make([]float64, len(t.Times))
	}
	return path
}

func (t *Trajectories) simulate(ctx context.Context, simulator *ssa.Simulator, size float64, lanes int) error {
	done := len(t.Simulated)
	simulator.Start(t.First+done, lanes)
	for range lanes {
		t.Simulated = append(t.Simulated, t.newPath())
	}
	for edge := range t.Times {
		if edge > 0 {
			if err := errors.Join(simulator.Advance(ctx), ctx.Err()); err != nil {
				return err
			}
		}
		for lane, path := range t.Simulated[done:] {
			uncommitted := size
			for option := range path[1:] {
				count := float64(simulator.Counts(option)[lane])
				path[option+1][edge], uncommitted = count/size, uncommitted-count
			}
			path[0][edge] = uncommitted / size
		}
	}
	return nil
}

func (t *Trajectories) solve(ctx context.Context, process ssa.Process) error {
	t.MeanField = t.newPath()
	path := meanfield.NewPath(process.System, startFractions(process), 1e-9)
	for edge := range t.Times {
		if edge > 0 {
			if err := path.Advance(ctx, process.BinWidth); errors.Is(err, meanfield.ErrTooManySteps) {
				return spec.Refuse("", "%v in one bin; lower bin_width", err)
			} else if err != nil {
				return err
			}
		}
		t.MeanField[0][edge] = max(0, 1-floats.Sum(path.F))
		for option, f := range path.F {
			t.MeanField[option+1][edge] = f
		}
	}
	return nil
}
