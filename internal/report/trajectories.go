package report

import (
	"math"
	"slices"

	"waggle/internal/analysis"
	"waggle/internal/report/table"
)

// TrajectoryTable has a row for each path and time.
func TrajectoryTable(t *analysis.Trajectories) table.Table {
	columns := slices.Concat([]string{"source", "realization", "t"}, analysis.Groups(t.Cell))
	rows := func(yield func(table.Row, error) bool) {
		for i, path := range append(slices.Clip(t.Simulated), t.MeanField.Path) {
			source, realization, times := "simulation", float64(t.First+i), t.Times
			if i == len(t.Simulated) {
				source, realization, times = "mean_field", math.NaN(), t.Times[:t.MeanField.Reached]
			}
			for edge, time := range times {
				row := append(make(table.Row, 0, len(columns)), table.Text(source)).Numbers(realization, time)
				for _, group := range path {
					row = row.Numbers(group[edge])
				}
				if !yield(row, nil) {
					return
				}
			}
		}
	}
	return explainMeanField(table.Table{Columns: columns, Rows: rows}, t.MeanField)
}

// explainMeanField says why a mean field ends early, if it does.
func explainMeanField(t table.Table, m analysis.MeanField) table.Table {
	if m.IsWellMixed && m.Reached > 0 {
		t.Notes = append(t.Notes, table.Note{Term: "mean_field", Text: "It is that of the same swarm, well mixed."})
	}
	if m.Stopped != "" {
		t.Fields = append(t.Fields, table.NewField("mean_field_stopped", m.Stopped))
		t.Notes = append(t.Notes, table.Note{Term: "mean_field", Text: m.Stopped})
	}
	return t
}
