package render

import (
	"context"
	"sync"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/plot"
	"waggle/internal/report"
	"waggle/internal/report/table"
	"waggle/internal/sim/mixed"
)

// Cell is a cell of a stored sweep. JSON carries the fields that are given to its reports beside their rows.
type Cell struct {
	Cell   design.Cell
	Pieces method.Pieces
	Kernel mixed.Kernel
	Rule   measure.Rule // of the realizations' settling times

	// First and Count choose realizations. Except for trajectories, a Count of 0 is all that the results count.
	First, Count int
}

// Trajectories reports single realizations through time.
func (c Cell) Trajectories(ctx context.Context, o Options, fields ...table.Field) Report {
	compute := sync.OnceValues(func() (*analysis.Trajectories, error) {
		return analysis.RecomputeTrajectories(ctx, c.Cell, c.First, c.Count, c.Kernel)
	})
	draw := func(t *analysis.Trajectories, o Options) (*chart.Figure, error) {
		if o.Figure != plot.PortraitKind {
			return plot.Trajectories(t, o)
		}
		portrait, err := analysis.FindPortrait(ctx, t)
		if err != nil {
			return nil, err
		}
		return plot.Portraits(portrait), nil
	}
	return c.onceChosen(Report{
		options: o,
		table:   tableOf(compute, report.TrajectoryTable, fields),
		figure:  whole(ctx, figureOf(compute, draw, o)),
	})
}

// Distribution reports how probable each size of each population is.
func (c Cell) Distribution(_ context.Context, o Options, fields ...table.Field) Report {
	compute := sync.OnceValues(func() (analysis.Distribution, error) { return analysis.SumDistribution(c.Cell, c.Pieces) })
	return c.onceChosen(Report{
		options: o,
		table:   tableOf(compute, report.DistributionTable, fields),
		figure:  figureOf(compute, plot.Distribution, o),
	})
}

// TimeCourse reports the mean and the spread of many realizations through time, or the exact ones.
func (c Cell) TimeCourse(ctx context.Context, o Options, fields ...table.Field) Report {
	compute := func(choice analysis.Choice) func() (*analysis.TimeCourse, error) {
		return func() (*analysis.TimeCourse, error) {
			return analysis.RecomputeTimeCourse(ctx, c.Cell, c.Pieces, choice, c.Kernel)
		}
	}
	return c.onceChosen(Report{
		options: o,
		table:   tableOf(compute(c.forTable()), report.TimeCourseTable, fields),
		figure:  figureOf(compute(c.forFigure()), plot.TimeCourse, o),
	})
}

// Realizations reports the measures of single realizations.
func (c Cell) Realizations(ctx context.Context, o Options, fields ...table.Field) Report {
	compute := func(choice analysis.Choice) func() (*analysis.Realizations, error) {
		return func() (*analysis.Realizations, error) {
			return analysis.RecomputeRealizations(ctx, c.Cell, c.Pieces, choice, c.Rule, c.Kernel)
		}
	}
	return c.onceChosen(Report{
		options: o,
		table:   tableOf(compute(c.forTable()), report.RealizationTable, fields),
		figure:  figureOf(compute(c.forFigure()), plot.Histogram, o),
	})
}

// onceChosen turns a report into a refusal while the cell awaits its length.
func (c Cell) onceChosen(r Report) Report {
	if err := c.Cell.CheckLength(); err != nil {
		r.table = func() (table.Table, error) { return table.Table{}, err }
		r.figure = func() (*chart.Figure, error) { return nil, err }
	}
	return r
}

// forTable insists on all that was asked for, since CSV has no place to say that it is not.
func (c Cell) forTable() analysis.Choice { return analysis.Choice{First: c.First, Count: c.Count} }

// forFigure settles for fewer, and the figure's note says how many.
func (c Cell) forFigure() analysis.Choice {
	return analysis.Choice{First: c.First, Count: c.Count, AsManyAsFit: true}
}

func figureOf[T any](
	compute func() (T, error), draw func(T, Options) (*chart.Figure, error), o Options,
) func() (*chart.Figure, error) {
	return then(compute, func(value T) (*chart.Figure, error) { return draw(value, o) })
}
