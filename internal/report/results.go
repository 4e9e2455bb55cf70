package report

import (
	"slices"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/report/table"
)

// MainMeasure is the column that a figure of a spec's results shows unless it is told another.
func MainMeasure(s *design.Sweep, rule measure.Rule) string {
	if !s.HasVariants() {
		return s.MainMeasure(rule, len(s.Responses))
	}
	// Variants are compared with each other, which χ does not do, and by a measure that all have if there is one.
	all := s.AllTraits()
	for _, traits := range all {
		name := traits.MainMeasure(rule, 1)
		if !slices.ContainsFunc(all, func(other measure.Traits) bool { return !other.Shows(name, rule) }) {
			return name
		}
	}
	if all[0].Options == 0 {
		return all[0].MainMeasure(rule, 1)
	}
	return "p_best"
}

// Layout is the table of a sweep's results: each column that any of its cells has.
type Layout struct {
	sweep    *design.Sweep
	ratio    *compute.Ratio // may be nil
	measures []measure.Column
}

// NewLayout has the columns of a ratio too, unless that is nil. Its results must then come from Ratio.Over.
func NewLayout(s *design.Sweep, ratio *compute.Ratio) Layout {
	return Layout{sweep: s, ratio: ratio, measures: measure.Columns(s.AllTraits()...)}
}

// Columns names the values of a Row.
func (l Layout) Columns() []string {
	names := append(cellColumns(l.sweep), lengthColumns(l.sweep)...)
	for _, c := range l.measures {
		names = append(names, c.Name)
	}
	if l.ratio != nil {
		names = append(names, l.ratio.Column(), l.ratio.Column()+"_sem")
	}
	return names
}

// Row has a null in each column that the result's cell does not have.
func (l Layout) Row(r compute.Result) table.Row {
	const otherColumns = 10
	row := cellRow(l.sweep, r.Cell, len(l.sweep.Columns)+len(l.measures)+otherColumns)
	row = appendMeasures(row.Numbers(lengthValues(l.sweep, r.Cell)...), r, l.measures)
	if l.ratio != nil {
		row = row.Numbers(r.Ratio.Value, r.Ratio.Error)
	}
	return row
}

// Table has every column.
func (l Layout) Table(results compute.Results) table.Table {
	return table.Table{Columns: l.Columns(), Rows: table.RowsOf(results, l.Row)}
}

// ResultColumns names those of a sweep's results, without a ratio.
func ResultColumns(s *design.Sweep) []string { return NewLayout(s, nil).Columns() }

// ResultRow is the result as a row of a sweep with no variants and one number of options.
func ResultRow(r compute.Result) table.Row {
	row := appendResponse(table.Row{table.Int(r.Cell.Index)}.Numbers(r.Cell.Values()...), r.Cell)
	return appendMeasures(row, r, measure.Columns(r.Cell.Traits))
}

func appendMeasures(row table.Row, r compute.Result, columns []measure.Column) table.Row {
	traits := r.Cell.Traits
	for _, c := range columns {
		switch {
		case c.Kind == measure.WarningList:
			row = append(row, table.List(warningCodes(r)))
		case c.Kind == measure.DetailText && c.In(traits):
			row = append(row, table.Text(r.Detail))
		default:
			row = row.Numbers(c.Estimate(traits, &r.Summary).Value)
		}
	}
	return row
}

func warningCodes(r compute.Result) []string {
	codes := make([]string, len(r.Warnings))
	for i, w := range r.Warnings {
		codes[i] = string(w)
	}
	return codes
}

// ResultTable has every column of the results, without a ratio.
func ResultTable(s *design.Sweep, results compute.Results) table.Table {
	return NewLayout(s, nil).Table(results)
}
