package render

import (
	"waggle/internal/measure"
	"waggle/internal/plot"
	"waggle/internal/report"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// Sweep is a stored sweep, to be read by a settling rule.
type Sweep struct {
	Spec  *spec.Spec
	Rule  measure.Rule
	Under func(measure.Rule) sweep.Results // reads the results by any rule, as often as it is asked
}

// Results reports a row for each cell. JSON carries the fields beside them.
func (s Sweep) Results(o Options, fields ...table.Field) Report {
	results := s.Under(s.Rule)
	return Report{
		options: o,
		table:   func() (table.Table, error) { return report.ResultTable(s.Spec, results).With(fields...), nil },
		digest:  func() (table.Digest, error) { return report.ResultDigest(s.Spec, results) },
		figure:  func() (*plot.Figure, error) { return s.figure(o) },
	}
}

func (s Sweep) figure(o Options) (*plot.Figure, error) {
	return plot.Results(s.Spec, o, plot.View{Results: s.Under(s.Rule)})
}
