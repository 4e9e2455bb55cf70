package analysis

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// TimeCourse sums up many realizations of a cell at each bin edge. All values are fractions of the swarm.
type TimeCourse struct {
	Cell    design.Cell
	Size    int // how many realizations it sums up; with none, it has no values but the mean field
	Counted int // how many the cell's results count
	Times   []float64

	Mean, SD      Path
	Q10, Q50, Q90 Path
	QuantileError float64 // the most by which any quantile can differ from the realizations' own
	MeanField     MeanField
}

const (
	// maxCounters, of four bytes each, are shared out between the edges and groups of a time course.
	maxCounters = 1 << 24
	// minClasses keep a quantile within 1/30 of the range of the values.
	minClasses = 32
)

// RecomputeTimeCourse sums up the chosen realizations of a cell's finished pieces, in memory that
// does not depend on their number. They run to t_max, whatever the spec's until.
func RecomputeTimeCourse(
	ctx context.Context, c design.Cell, pieces method.Pieces, choice Choice, kernel mixed.Kernel,
) (*TimeCourse, error) {
	if err := checkSimulated(c, "time course"); err != nil {
		return nil, err
	}
	groups, edges := len(Groups(c)), c.Settings().Bins+1
	if most := maxCounters / minClasses; groups*edges > most {
		return nil, spec.Refuse("", "the time course would have %d rows, and the limit is %d; raise bin_width", groups*edges, most)
	}
	most, err := affordable(ctx, c, 1, kernel)
	if err != nil {
		return nil, err
	}
	s, err := takeSample(pieces, choice, most)
	if err != nil {
		return nil, err
	}
	classes := min(2*method.FloorPowerOfTwo(c.Size()), method.FloorPowerOfTwo(maxCounters/(groups*edges)))
	spreads := newSpreads(edges*groups, classes)
	err = replay(ctx, c, s.ranges, kernel, func(s groupSizes) { spreads[s.edge*groups+s.group].add(s.agents) })
	if err != nil {
		return nil, err
	}
	t := &TimeCourse{Cell: c, Size: s.size, Counted: s.counted, Times: edgeTimes(c)}
	t.describe(spreads, groups)
	t.MeanField, err = solveMeanField(ctx, c, t.Times)
	return t, err
}

// describe takes the spreads by edge, then by group.
func (t *TimeCourse) describe(spreads []spread, groups int) {
	for _, path := range []*Path{&t.Mean, &t.SD, &t.Q10, &t.Q50, &t.Q90} {
		*path = newPath(groups, len(t.Times))
	}
	if t.Size == 0 {
		return
	}
	size := float64(t.Cell.Size())
	for i := range spreads {
		s, group, edge := &spreads[i], i%groups, i/groups
		t.Mean[group][edge] = s.mean() / size
		t.SD[group][edge] = s.deviation() / size
		t.Q10[group][edge] = s.quantile(10) / size
		t.Q50[group][edge] = s.quantile(50) / size
		t.Q90[group][edge] = s.quantile(90) / size
		t.QuantileError = max(t.QuantileError, s.quantileError()/size)
	}
}
