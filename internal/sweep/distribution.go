package sweep

import (
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/table"
)

// Distribution is the stationary distribution of each population of a cell.
type Distribution struct {
	Cell Cell
	*measure.Histogram
}

// NewDistribution returns an empty distribution, to which pieces' histograms are added.
func (c Cell) NewDistribution() Distribution {
	return Distribution{c, measure.NewHistogram(int(c.value(model.SwarmSize, 0)), c.spec.Options)}
}

// Populations counts the options and the uncommitted.
func (c Cell) Populations() int { return c.spec.Options + 1 }

// Table has a row for each population and class, and none before a piece has finished.
func (d Distribution) Table() table.Table {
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
