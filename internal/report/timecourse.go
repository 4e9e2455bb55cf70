package report

import (
	"fmt"

	"waggle/internal/analysis"
	"waggle/internal/report/table"
)

// TimeCourseTable has a row for each bin edge and group, and none before a piece has finished.
func TimeCourseTable(t *analysis.TimeCourse) table.Table {
	groups := analysis.Groups(t.Cell)
	rows := func(yield func(table.Row, error) bool) {
		for edge := 0; edge < len(t.Times) && t.Size > 0; edge++ {
			for group, name := range groups {
				row := table.Row{table.Number(t.Times[edge]), table.Text(name)}
				for _, path := range [...]analysis.Path{t.Mean, t.SD, t.Q10, t.Q50, t.Q90, t.MeanField.Path} {
					row = row.Numbers(path[group][edge])
				}
				if !yield(row, nil) {
					return
				}
			}
		}
	}
	exactness := "They are exactly those of these realizations."
	if t.QuantileError > 0 {
		exactness = fmt.Sprintf("They are within %.2g of those of these realizations.", t.QuantileError)
	}
	return explainMeanField(table.Table{
		Columns: []string{"t", "population", "mean", "sd", "q10", "q50", "q90", "mean_field"},
		Fields:  []table.Field{table.NewField("realizations", t.Size), table.NewField("quantile_error", t.QuantileError)},
		Notes: []table.Note{
			{Term: "realizations", Text: DescribeSample(t.Size, t.Counted)},
			{Term: "quantiles", Text: exactness},
		},
		Rows: rows,
	}, t.MeanField)
}
