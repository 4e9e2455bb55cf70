package render

import (
	"context"

	"waggle/internal/chart"
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/plot"
	"waggle/internal/report"
	"waggle/internal/report/table"
)

// Sweep is a stored sweep, to be read by a settling rule.
type Sweep struct {
	Spec  *design.Sweep
	Rule  measure.Rule
	Under func(measure.Rule) compute.Results // reads the results by any rule, as often as it is asked

	ratio *compute.Ratio
}

// WithRatio adds the ratio of a measure, unless its name is empty. Tables then have its columns, and a figure shows it
// by default. The error is spec.Faults.
func (s Sweep) WithRatio(ctx context.Context, name string) (Sweep, error) {
	ratio, err := compute.NewRatio(s.Spec, name)
	if ratio == nil {
		return s, err
	}
	plain := s.Under
	s.ratio, s.Under = ratio, func(rule measure.Rule) compute.Results {
		return ratio.Over(ctx, rule, s.Spec.All(), func(design.Span) compute.Results { return plain(rule) })
	}
	return s, nil
}

// Results reports a row for each cell. JSON carries the fields beside them.
func (s Sweep) Results(o Options, fields ...table.Field) Report {
	results, layout := s.Under(s.Rule), report.NewLayout(s.Spec, s.ratio)
	return Report{
		options: o,
		table:   func() (table.Table, error) { return layout.Table(results).With(fields...), nil },
		digest:  func() (table.Digest, error) { return layout.Digest(results, s.Rule) },
		figure:  func() (*chart.Figure, error) { return s.figure(o) },
	}
}

// figure puts the paper's rule beside the quorum's, where the sweep has both and the figure's default shows them.
func (s Sweep) figure(o Options) (*chart.Figure, error) {
	view := func(title string, rule measure.Rule) plot.View {
		return plot.View{Title: title, Rule: rule, Results: s.Under(rule), Ratio: s.ratio}
	}
	if s.Rule == measure.Quorum && s.Spec.HasPsi(measure.Fluctuation) && o.Measure(s.Spec) == "" && s.ratio == nil {
		return plot.Results(s.Spec, o, view("by the settling time", measure.Fluctuation), view("by the quorum", s.Rule))
	}
	return plot.Results(s.Spec, o, view("", s.Rule))
}
