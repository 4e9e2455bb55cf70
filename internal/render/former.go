package render

import (
	"waggle/internal/measure"
	"waggle/internal/plot"
	"waggle/internal/report"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// Results is Sweep.Results for one rule.
func Results(s *spec.Spec, results sweep.Results, o Options, fields ...table.Field) Report {
	return Sweep{Spec: s, Under: func(measure.Rule) sweep.Results { return results }}.Results(o, fields...)
}

// Trajectories is Cell.Trajectories for those that are computed.
func Trajectories(t *sweep.Trajectories) Report {
	return Report{
		table:  func() (table.Table, error) { return report.TrajectoryTable(t), nil },
		figure: func() (*plot.Figure, error) { return plot.Trajectories(t, Options{}) },
	}
}

// Distribution is Cell.Distribution for one that is read.
func Distribution(d sweep.Distribution, fields ...table.Field) Report {
	return Report{
		table:  func() (table.Table, error) { return report.DistributionTable(d).With(fields...), nil },
		figure: func() (*plot.Figure, error) { return plot.Distribution(d, Options{}) },
	}
}
