package report

import (
	"waggle/internal/analysis"
	"waggle/internal/report/table"
)

// DistributionTable has a row for each population and class, and none before a piece has finished.
func DistributionTable(d analysis.Distribution) table.Table {
	kind := table.Note{
		Term: "plateau",
		Text: `The state at the ends of the plateau's bins. It is not stationary if swarms keep their first choice; ` +
			`"method": "exact" gives that.`,
	}
	if d.Stationary {
		kind = table.Note{Term: "stationary", Text: "The exact distribution after unlimited time, from the start."}
	}
	return table.Table{
		Columns: []string{"population", "f", "probability"},
		Fields:  []table.Field{table.NewField("kind", kind.Term)},
		Notes:   []table.Note{kind},
		Rows: func(yield func(table.Row, error) bool) {
			for population, probabilities := range d.Probabilities {
				for class, probability := range probabilities {
					if !yield(table.Row{table.Int(population)}.Numbers(d.Fractions[class], probability), nil) {
						return
					}
				}
			}
		},
	}
}
