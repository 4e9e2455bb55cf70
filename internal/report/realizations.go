package report

import (
	"fmt"
	"math"

	"waggle/internal/analysis"
	"waggle/internal/measure"
	"waggle/internal/report/table"
)

// RealizationTable has a row for each realization.
func RealizationTable(r *analysis.Realizations) table.Table {
	s := r.Cell.Traits
	row := func(one measure.Realization) table.Row {
		decision := math.NaN()
		if one.Decision > 0 {
			decision = float64(one.Decision)
		}
		row := table.Row{table.Int(one.Index)}
		if s.Options > 0 {
			row = row.Numbers(one.PBest, one.TSS, decision, one.TQuorum)
		}
		row = row.Numbers(one.Observed...)
		for range len(s.Observed) - len(one.Observed) { // it stopped before the plateau
			row = row.Numbers(math.NaN())
		}
		return row.Numbers(one.Reached...)
	}
	columns := []string{"realization"}
	if s.Options > 0 {
		columns = append(columns, "p_best", "t_ss", "decision", "t_quorum")
	}
	columns = append(columns, s.Observed...)
	for _, name := range s.Reached {
		columns = append(columns, measure.TimeColumn(name))
	}
	return table.Table{
		Columns: columns,
		Notes:   []table.Note{{Term: "realizations", Text: DescribeSample(r.Size, r.Counted)}},
		Rows:    table.RowsOf(r.All, row),
	}
}

// DescribeSample says in a sentence how many of a cell's realizations are shown.
func DescribeSample(size, counted int) string {
	if size == counted {
		return fmt.Sprintf("The %s that the results count.", table.Counted(counted, "realization"))
	}
	return fmt.Sprintf("%s of the %s that the results count.", table.Grouped(size), table.Counted(counted, "realization"))
}
