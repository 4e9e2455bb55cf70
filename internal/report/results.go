package report

import (
	"math"
	"slices"
	"strings"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// MainMeasure is the column that a figure of a spec's results shows unless it is told another.
func MainMeasure(s *design.Sweep, rule measure.Rule) string {
	hasPsi := sweep.HasPsi(s, rule) && !s.DependsOnTime
	switch {
	case hasPsi && len(s.Responses) > 1 && (rule == measure.Quorum || !s.HasQuorum):
		return "chi"
	case hasPsi && (rule == measure.Quorum || !s.HasQuorum && len(s.Observed) == 0 && s.HasResponse):
		return "psi"
	case s.HasQuorum:
		return "t_quorum"
	case len(s.Observed) > 0:
		return s.Observed[0]
	}
	return "p_best"
}

// ResultColumns names the values of ResultRow.
func ResultColumns(s *design.Sweep) []string {
	columns := slices.Concat(cellColumns(s),
		strings.Fields("realizations f_best f_best_sim p_best p_best_sem t_ss t_ss_sem psi psi_sem chi chi_sem"),
		numbered("p_lead_", 1, s.Options),
		strings.Fields("switching_share late_share warnings"))
	if s.HasQuorum {
		columns = slices.Concat(columns, strings.Fields("p_decided p_decided_sem"), numbered("p_quorum_", 1, s.Options),
			strings.Fields("p_correct p_correct_sem t_quorum t_quorum_sem t_quorum_sd"))
	}
	for _, name := range s.Observed {
		columns = append(columns, name, name+"_sem", name+"_sd")
	}
	if s.HasDetail {
		columns = append(columns, "warning_detail")
	}
	return columns
}

// ResultRow is the result as a row of its table.
func ResultRow(r sweep.Result) table.Row {
	s := r.Cell.Traits
	row := cellRow(r.Cell, len(r.Cell.Values())+2*s.Options+3*len(s.Observed)+28)
	row = row.Numbers(realizations(r), r.FBest, r.FBestSim)
	for _, e := range [...]measure.Estimate{r.PBest, r.TSS, r.Psi, r.Chi} {
		row = row.Numbers(e.Value, e.Error)
	}
	row = append(row.Numbers(r.PLead...).Numbers(r.SwitchingShare, r.LateShare), table.List(warningCodes(r)))
	if q := r.Quorum; s.HasQuorum {
		row = row.Numbers(q.PDecided.Value, q.PDecided.Error).Numbers(q.PQuorum...)
		row = row.Numbers(q.PCorrect.Value, q.PCorrect.Error, q.Time.Value, q.Time.Error, q.TimeSD)
	}
	for _, o := range r.Observed {
		row = row.Numbers(o.Value, o.Error, o.SD)
	}
	if s.HasDetail {
		row = append(row, table.Text(r.Detail))
	}
	return row
}

// realizations is missing for an exact cell, which has none.
func realizations(r sweep.Result) float64 {
	if r.Cell.Method == spec.Exact {
		return math.NaN()
	}
	return float64(r.Realizations)
}

func warningCodes(r sweep.Result) []string {
	codes := make([]string, len(r.Warnings))
	for i, w := range r.Warnings {
		codes[i] = string(w)
	}
	return codes
}

// ResultTable has every column of the results.
func ResultTable(s *design.Sweep, results sweep.Results) table.Table {
	return table.Table{Columns: ResultColumns(s), Rows: table.RowsOf(results, ResultRow)}
}
