package analysis

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// TimeCourse sums up many realizations of a cell at each bin edge, or its exact distribution there. All values are
// fractions of the swarm.
type TimeCourse struct {
	Cell    design.Cell
	Exact   bool // it comes from the master equation, and has no realizations
	Size    int  // how many realizations it sums up
	Counted int  // how many the cell's results count
	Times   []float64

	Mean, SD      Path
	Q10, Q50, Q90 Path
	QuantileError float64 // the most by which any quantile can differ from the realizations' own
	MeanField     MeanField
}

// Empty reports whether it has no values but the mean field, because no realization has finished.
func (t *TimeCourse) Empty() bool { return !t.Exact && t.Size == 0 }

const (
	// maxCounters, of four bytes each, are shared out between the edges and groups of a time course.
	maxCounters = 1 << 24
	// minClasses keep a quantile within 1/30 of the range of the values.
	minClasses = 32
)

// RecomputeTimeCourse sums up the chosen realizations of a cell's finished pieces, in memory that
// does not depend on their number. They run to t_max, whatever the spec's until. An exact cell is
// solved instead, and needs neither pieces nor a choice.
func RecomputeTimeCourse(
	ctx context.Context, c design.Cell, pieces method.Pieces, choice Choice, kernel mixed.Kernel,
) (*TimeCourse, error) {
	if !c.Traits.Simulated {
		return solveTimeCourse(ctx, c, kernel)
	}
	if err := checkRows(c); err != nil {
		return nil, err
	}
	groups, edges := len(Groups(c)), c.Settings().Bins+1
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
	t := newTimeCourse(c)
	t.Size, t.Counted = s.size, s.counted
	t.describe(spreads, groups)
	t.MeanField, err = solveMeanField(ctx, c, t.Times)
	return t, err
}

// checkRows counts in float64, because nothing else limits the bins of an exact cell.
func checkRows(c design.Cell) error {
	const most = maxCounters / minClasses
	if rows := float64(len(Groups(c))) * (measure.Ceil(c.TMax/c.BinWidth) + 1); rows > most {
		return spec.Refuse("", `the time course would have %.0f rows, and the limit is %d; raise bin_width, or make it "auto"`,
			rows, most)
	}
	return nil
}

// newTimeCourse has its times, and no values yet.
func newTimeCourse(c design.Cell) *TimeCourse {
	t := &TimeCourse{Cell: c, Times: edgeTimes(c)}
	for _, path := range []*Path{&t.Mean, &t.SD, &t.Q10, &t.Q50, &t.Q90} {
		*path = newPath(len(Groups(c)), len(t.Times))
	}
	return t
}

// describe takes the spreads by edge, then by group.
func (t *TimeCourse) describe(spreads []spread, groups int) {
	if t.Empty() {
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
