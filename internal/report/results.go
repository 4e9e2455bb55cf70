package report

import (
	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/report/table"
)

// MainMeasure is the column that a figure of a spec's results shows unless it is told another.
func MainMeasure(s *design.Sweep, rule measure.Rule) string {
	return s.MainMeasure(rule, len(s.Responses))
}

// ResultColumns names the values of ResultRow.
func ResultColumns(s *design.Sweep) []string {
	names := cellColumns(s)
	for _, c := range measure.Columns(s.Traits) {
		names = append(names, c.Name)
	}
	return names
}

// ResultRow is the result as a row of its table.
func ResultRow(r compute.Result) table.Row {
	traits := r.Cell.Traits
	return resultRow(r, traits, measure.Columns(traits))
}

// resultRow has a null in each of the columns that a cell of these traits does not have.
func resultRow(r compute.Result, traits measure.Traits, columns []measure.Column) table.Row {
	row := cellRow(r.Cell, len(r.Cell.Values())+len(columns)+5)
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

// ResultTable has every column of the results.
func ResultTable(s *design.Sweep, results compute.Results) table.Table {
	traits := s.Traits
	columns := measure.Columns(traits)
	row := func(r compute.Result) table.Row { return resultRow(r, traits, columns) }
	return table.Table{Columns: ResultColumns(s), Rows: table.RowsOf(results, row)}
}
