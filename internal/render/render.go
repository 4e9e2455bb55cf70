// Package render gives each of Waggle's tables in every format, for the API and the command line alike.
package render

import (
	"context"
	"io"

	"waggle/internal/contract"
	"waggle/internal/plot"
	"waggle/internal/report"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// Report computes only the form that is asked for.
type Report struct {
	table  func() (table.Table, error)
	digest func() (table.Digest, error)
	figure func() (*plot.Figure, error)
}

// Axes name the columns of a figure. Empty ones take their defaults.
type Axes struct{ X, Y string }

// Results reports a sweep's results. JSON carries the fields beside them.
func Results(s *spec.Spec, results sweep.Results, axes Axes, fields ...table.Field) Report {
	return Report{
		table:  ready(report.ResultTable(s, results), fields),
		digest: func() (table.Digest, error) { return report.ResultDigest(s, results) },
		figure: func() (*plot.Figure, error) { return plot.Results(s, results, axes.X, axes.Y) },
	}
}

// FixedPoints reports a spec's fixed points.
func FixedPoints(ctx context.Context, s *spec.Spec, axes Axes) Report {
	return Report{
		table:  solved(ctx, s, report.FixedPointTable),
		digest: solved(ctx, s, report.FixedPointDigest),
		figure: func() (*plot.Figure, error) { return plot.FixedPoints(ctx, s, axes.X, axes.Y) },
	}
}

// Trajectories reports a cell's trajectories.
func Trajectories(t *sweep.Trajectories) Report {
	return Report{ready(report.TrajectoryTable(t), nil), report.TrajectoryTable(t).Digest, func() (*plot.Figure, error) { return plot.Trajectories(t), nil }}
}

// Distribution reports a cell's stationary distribution.
func Distribution(d sweep.Distribution, fields ...table.Field) Report {
	return Report{ready(report.DistributionTable(d), fields), report.DistributionTable(d).Digest, func() (*plot.Figure, error) { return plot.Distribution(d) }}
}

func ready(t table.Table, fields []table.Field) func() (table.Table, error) {
	t.Fields = fields
	return func() (table.Table, error) { return t, nil }
}

func solved[T table.Table | table.Digest](ctx context.Context, s *spec.Spec, form func(*sweep.FixedPoints) T) func() (T, error) {
	return func() (none T, err error) {
		found, err := sweep.FindFixedPoints(ctx, s)
		if err != nil {
			return none, err
		}
		return form(found), nil
	}
}

// Write writes the report in a valid format.
func (r Report) Write(w io.Writer, format contract.Format) error {
	switch format {
	case contract.FormatJSON, contract.FormatCsv:
		t, err := r.table()
		if err != nil {
			return err
		}
		if format == contract.FormatCsv {
			return t.WriteCSV(w)
		}
		return t.WriteJSON(w)
	case contract.FormatTable:
		digest, err := r.digest()
		if err != nil {
			return err
		}
		return digest.WriteText(w)
	default:
		figure, err := r.figure()
		if err != nil {
			return err
		}
		return figure.Write(w, string(format))
	}
}
