package report

import (
	"math"
	"slices"

	"waggle/internal/sweep"
	"waggle/internal/table"
)

// TrajectoryTable has a row for each path and time.
func TrajectoryTable(t *sweep.Trajectories) table.Table {
	columns := slices.Concat([]string{"source", "realization", "t"}, numbered("f_", 0, t.Cell.Spec.Options))
	return table.Table{Columns: columns, Rows: func(yield func(table.Row, error) bool) {
		for i, path := range append(slices.Clip(t.Simulated), t.MeanField) {
			source, realization := "simulation", float64(t.First+i)
			if i == len(t.Simulated) {
				source, realization = "mean_field", math.NaN()
			}
			for edge, time := range t.Times {
				row := append(make(table.Row, 0, len(columns)), table.Text(source)).Numbers(realization, time)
				for _, population := range path {
					row = row.Numbers(population[edge])
				}
				if !yield(row, nil) {
					return
				}
			}
		}
	}}
}
