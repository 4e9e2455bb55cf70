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
		for edge := 0; edge < len(t.Times) && !t.Empty(); edge++ {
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
	return explainMeanField(table.Table{
		Columns: []string{"t", "population", "mean", "sd", "q10", "q50", "q90", "mean_field"},
		Fields: []table.Field{
			table.NewField("exact", t.Exact), table.NewField("realizations", t.Size),
			table.NewField("quantile_error", t.QuantileError),
		},
		Notes: timeCourseNotes(t),
		Rows:  rows,
	}, t.MeanField)
}

// DescribeTimeCourse says what a time course is of.
func DescribeTimeCourse(t *analysis.TimeCourse) string {
	if t.Exact {
		return "From the master equation, with no sampling error."
	}
	return DescribeSample(t.Size, t.Counted)
}

func timeCourseNotes(t *analysis.TimeCourse) []table.Note {
	if t.Exact {
		return []table.Note{{Term: "exact", Text: DescribeTimeCourse(t)}}
	}
	exactness := "They are exactly those of these realizations."
	if t.QuantileError > 0 {
		exactness = fmt.Sprintf("They are within %.2g of those of these realizations.", t.QuantileError)
	}
	return []table.Note{{Term: "realizations", Text: DescribeTimeCourse(t)}, {Term: "quantiles", Text: exactness}}
}
