package analysis

import (
	"cmp"
	"context"
	"math"

	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// Trajectories holds the state of some realizations of a cell at each bin edge,
// beside the mean-field solution from the same start.
type Trajectories struct {
	Cell      design.Cell
	First     int // the index of the first realization
	Times     []float64
	Simulated []Path
	MeanField MeanField
}

// Path holds fractions of the swarm by group, then by time. The groups are those of Groups.
type Path [][]float64

const maxTrajectoryValues = 6_000_000

// RecomputeTrajectories gives the realizations from first that the cell's table counts:
// count of them, or as many as there are. They run to t_max, whatever the spec's until.
func RecomputeTrajectories(
	ctx context.Context, c design.Cell, first, count int, kernel mixed.Kernel,
) (*Trajectories, error) {
	count = min(count, c.Realizations-first)
	if err := checkTrajectories(ctx, c, first, count, kernel); err != nil {
		return nil, err
	}
	t := &Trajectories{Cell: c, First: first, Times: edgeTimes(c)}
	groups, size := len(Groups(c)), float64(c.Size())
	for range count {
		t.Simulated = append(t.Simulated, newPath(groups, len(t.Times)))
	}
	err := replay(ctx, c, []method.Range{{Cell: c.Index, First: first, Count: count}}, kernel, func(s groupSizes) {
		for lane, agents := range s.agents {
			t.Simulated[s.first-first+lane][s.group][s.edge] = float64(agents) / size
		}
	})
	if err != nil {
		return nil, err
	}
	t.MeanField, err = solveMeanField(ctx, c, t.Times)
	return t, err
}

func checkTrajectories(ctx context.Context, c design.Cell, first, count int, kernel mixed.Kernel) error {
	if err := checkSimulated(c, "trajectories"); err != nil {
		return err
	}
	if count < 1 {
		return spec.Refuse("", "first is %d, but the cell's realizations count from 0 to %d", first, c.Realizations-1)
	}
	if most := maxTrajectoryValues/((c.Settings().Bins+1)*len(Groups(c))) - 1; count > most {
		return spec.Refuse("", "count is %d, but with these bins and options at most %d trajectories fit in one answer; "+
			"the time course sums up any number", count, max(most, 0))
	}
	most, err := affordable(ctx, c, 1, kernel)
	return cmp.Or(err, checkAffordable(count, most))
}

// newPath has no values yet, which is NaN.
func newPath(groups, edges int) Path {
	path := make(Path, groups)
	for group := range path {
		path[group] = make([]float64, edges)
		for edge := range edges {
			path[group][edge] = math.NaN()
		}
	}
	return path
}
