package report

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/measure"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// MainMeasure is χ, unless the linear response is alone and χ is 1 throughout.
func MainMeasure(s *spec.Spec) string {
	if len(s.Responses) == 1 {
		return "psi"
	}
	return "chi"
}

// ResultColumns names the values of ResultRow.
func ResultColumns(s *spec.Spec) []string {
	return slices.Concat(cellColumns(s),
		[]string{"realizations", "f_best", "f_best_sim", "p_best", "p_best_sem", "t_ss", "t_ss_sem", "psi", "psi_sem", "chi", "chi_sem"},
		numbered("p_lead_", 1, s.Options),
		[]string{"switching_share", "late_share", "warnings"})
}

// ResultRow is the result as a row of its table.
func ResultRow(r sweep.Result) table.Row {
	row := cellRow(r.Cell, len(r.Cell.Values())+len(r.PLead)+20)
	row = row.Numbers(float64(r.Realizations), r.FBest, r.FBestSim)
	for _, e := range [...]measure.Estimate{r.PBest, r.TSS, r.Psi, r.Chi} {
		row = row.Numbers(e.Value, e.Error)
	}
	return append(row.Numbers(r.PLead...).Numbers(r.SwitchingShare, r.LateShare), table.List(warningCodes(r)))
}

func warningCodes(r sweep.Result) []string {
	codes := make([]string, len(r.Warnings))
	for i, w := range r.Warnings {
		codes[i] = string(w)
	}
	return codes
}

// ResultTable has every column of the results.
func ResultTable(s *spec.Spec, results sweep.Results) table.Table {
	return table.Table{Columns: ResultColumns(s), Rows: func(yield func(table.Row, error) bool) {
		for result, err := range results {
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(ResultRow(result), nil) {
				return
			}
		}
	}}
}

// ResultDigest shows the varied columns and the main measures, rounded to their errors,
// with each warning explained once.
func ResultDigest(s *spec.Spec, results sweep.Results) (table.Digest, error) {
	d := table.Digest{Header: append(digestHeader(s), "runs", "f_best", "p_best", "t_ss", "psi", "chi", "warnings")}
	seen := map[measure.Warning]bool{}
	for r, err := range results {
		if err != nil {
			return d, err
		}
		if len(d.Rows) == table.MaxDigestRows {
			d.Notes = append(d.Notes, table.Truncated)
			break
		}
		row := append(digestRow(r.Cell), strconv.Itoa(r.Realizations), table.Fixed(r.FBest, 4))
		for _, e := range [...]measure.Estimate{r.PBest, r.TSS, r.Psi, r.Chi} {
			row = append(row, table.WithError(e.Value, e.Error))
		}
		d.Rows = append(d.Rows, append(row, strings.Join(warningCodes(r), " ")))
		for _, w := range r.Warnings {
			seen[w] = true
		}
	}
	for _, w := range slices.Sorted(maps.Keys(seen)) {
		d.Notes = append(d.Notes, table.Note{Term: string(w), Text: measure.Explanations[w]})
	}
	if len(seen) == 0 {
		d.DropLastColumn()
	}
	return d, nil
}
