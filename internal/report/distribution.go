package report

import (
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// DistributionTable has a row for each population and class, and none before a piece has finished.
func DistributionTable(d sweep.Distribution) table.Table {
	return table.Table{Columns: []string{"population", "f", "probability"}, Rows: func(yield func(table.Row, error) bool) {
		for population := range d.Cell.Populations() {
			fractions, probabilities := d.Distribution(population)
			for i, f := range fractions {
				if !yield(table.Row{table.Int(population)}.Numbers(f, probabilities[i]), nil) {
					return
				}
			}
		}
	}}
}
