package report

import (
	"waggle/internal/analysis"
	"waggle/internal/report/table"
)

// DistributionTable has a row for each population, or with no options each state, and class. It has none
// before a piece has finished.
func DistributionTable(d analysis.Distribution) table.Table {
	kind := table.Note{
		Term: "plateau",
		Text: `The state at the ends of the plateau's bins. It is not stationary if swarms keep their first choice; ` +
			`"method": "exact" gives that.`,
	}
	population := table.Int
	if d.States != nil {
		population = func(state int) table.Value { return table.Text(d.States[state]) }
		kind.Text = `The state at the ends of the plateau's bins. "method": "exact" gives the stationary distribution.`
	}
	if d.Stationary {
		kind = table.Note{Term: "stationary", Text: "The exact distribution after unlimited time, from the start."}
	}
	return table.Table{
		Columns: []string{"population", "f", "probability"},
		Fields:  []table.Field{table.NewField("kind", kind.Term)},
		Notes:   []table.Note{kind},
		Rows: func(yield func(table.Row, error) bool) {
			for part, probabilities := range d.Probabilities {
				for class, probability := range probabilities {
					if !yield(table.Row{population(part)}.Numbers(d.Fractions[class], probability), nil) {
						return
					}
				}
			}
		},
	}
}
