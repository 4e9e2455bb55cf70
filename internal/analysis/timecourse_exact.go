package analysis

import (
	"context"
	"errors"
	"fmt"
	"math"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/master"
	"waggle/internal/model"
	"waggle/internal/sim/mixed"
	"waggle/internal/spec"
)

// quantileSlack is more than the solver's error. So where a count's cumulative probability is exactly that of a
// quantile, as symmetry often makes it for the median, rounding does not decide between it and the next count.
const quantileSlack = 1e-9

// solveTimeCourse gives what endless realizations would. Like them, it goes on to t_max whatever the spec's until.
func solveTimeCourse(ctx context.Context, c design.Cell, kernel mixed.Kernel) (*TimeCourse, error) {
	length, err := compute.ExactLength(ctx, c, kernel)
	if err != nil {
		return nil, err
	}
	c = c.WithLength(length)
	if err := checkRows(c); err != nil {
		return nil, err
	}
	t := newTimeCourse(c)
	t.Exact = true
	course := master.Course{
		// However small a rate is, the solver follows it, so a rounding error must not open a way that the model closes.
		Network: c.Network().WithoutResidues(),
		Groups:  groupStates(c), Step: c.Settings().BinWidth(), Steps: c.Settings().Bins,
	}
	if err := course.Follow(ctx, t.describeMarginal); err != nil {
		return nil, t.explainUnsolved(course, err)
	}
	t.MeanField, err = solveMeanField(ctx, c, t.Times)
	return t, err
}

// groupStates lists the model's states that make up each of the Groups.
func groupStates(c design.Cell) [][]int {
	network := c.Network()
	groups := make([][]int, c.Populations())
	for state, population := range network.Populations() {
		if c.HasOptions() {
			groups[population] = append(groups[population], state)
		}
		if c.Typed() {
			groups = append(groups, []int{state})
		}
	}
	return groups
}

func (t *TimeCourse) describeMarginal(edge, group int, m master.Marginal) {
	var mean, variance float64
	for i, count := range m.Counts {
		mean += m.Probabilities[i] * float64(count)
	}
	for i, count := range m.Counts {
		variance += m.Probabilities[i] * (float64(count) - mean) * (float64(count) - mean)
	}
	size := float64(t.Cell.Size())
	t.Mean[group][edge] = mean / size
	t.SD[group][edge] = math.Sqrt(variance) / size
	t.Q10[group][edge] = quantileOf(m, 0.1) / size
	t.Q50[group][edge] = quantileOf(m, 0.5) / size
	t.Q90[group][edge] = quantileOf(m, 0.9) / size
}

// quantileOf is the least count that is not exceeded with at least a probability.
func quantileOf(m master.Marginal, probability float64) float64 {
	i := 0
	for seen := m.Probabilities[0]; seen < probability-quantileSlack; seen += m.Probabilities[i] {
		i++
	}
	return float64(m.Counts[i])
}

// explainUnsolved turns the solver's errors into refusals.
func (t *TimeCourse) explainUnsolved(course master.Course, err error) error {
	const simulate = `or run the spec with "method": "simulation"`
	if badRate, ok := errors.AsType[*model.BadRateError](err); ok {
		return spec.Refuse("", "the cell has no time course, because %v", badRate)
	}
	if errors.Is(err, master.ErrTooLarge) {
		return spec.Refuse("", "the swarm can reach more than the %d states whose exact time course fits in the %d MiB of "+
			"one request; lower swarm_size, %s", course.MaxStates(), master.MaxCourseBytes>>20, simulate)
	}
	if tooLong, ok := errors.AsType[*master.CourseTooLongError](err); ok {
		fixes := "lower swarm_size"
		if tooLong.Steps > 0 {
			fixes = fmt.Sprintf("give a t_max of at most %s, %s", spec.Brief(t.Times[tooLong.Steps]), fixes)
		}
		return spec.Refuse("", "following the swarm's %d states through %d bins to t = %s takes too long for one request; %s, %s",
			tooLong.States, course.Steps, spec.Brief(t.Cell.TMax), fixes, simulate)
	}
	return err
}
