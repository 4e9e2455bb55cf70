package sweep

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/table"
)

// Result is the measures of a cell.
type Result struct {
	Cell Cell
	measure.Summary
}

// Results yields results in the order of the cells, and stops after an error.
type Results = iter.Seq2[Result, error]

// Summarize gives the results of a point from its totals, one for each response.
func (s *Spec) Summarize(point int, totals []Total, rule measure.Rule) []Result {
	results, summaries := make([]Result, len(totals)), make([]measure.Summary, len(totals))
	for i := range totals {
		results[i].Cell = s.Cell(point*len(totals) + i)
		attractors := totals[i].attractors
		if totals[i].Tally.Count() == 0 {
			attractors = new(measure.Attractors)
		} else if attractors == nil { // a later piece finished before the first
			attractors = results[i].Cell.attractors()
		}
		summaries[i] = totals[i].Tally.Summarize(s.settings(), s.Options, rule, *attractors)
	}
	measure.Compare(summaries, s.Precision)
	for i := range results {
		results[i].Summary = summaries[i]
	}
	return results
}

// cellColumns are the columns that say which cell a row is about.
func (s *Spec) cellColumns() []string {
	columns := []string{"cell"}
	for _, c := range s.Columns {
		columns = append(columns, c.Name)
	}
	return append(columns, "response", "response_type", model.Threshold.Name, model.Steepness.Name)
}

// row starts a row with the cellColumns. A varied threshold or steepness shows in
// the rows of every response, so that a baseline can be matched to its point.
func (c Cell) row(capacity int) table.Row {
	row := append(make(table.Row, 0, capacity), table.Int(c.Index)).Numbers(c.values...)
	shape := [2]float64{math.NaN(), math.NaN()}
	if c.Response.Type.IsSigmoid() {
		shape = [2]float64{c.Response.Threshold, c.Response.Steepness}
	}
	for i, a := range c.spec.Axes {
		if j := slices.IndexFunc(responseParameters, func(p model.Parameter) bool { return p.Name == a.Name }); j >= 0 {
			shape[j] = c.Coordinates[i]
		}
	}
	return append(row, table.Text(c.Response.Name()), table.Text(string(c.Response.Type))).Numbers(shape[:]...)
}

// numbered lists prefix+first to prefix+last.
func numbered(prefix string, first, last int) (names []string) {
	for i := first; i <= last; i++ {
		names = append(names, fmt.Sprint(prefix, i))
	}
	return names
}

// MainMeasure is χ, unless the linear response is alone and χ is 1 throughout.
func (s *Spec) MainMeasure() string {
	if len(s.Responses) == 1 {
		return "psi"
	}
	return "chi"
}

// ResultColumns names the values of Result.Row.
func (s *Spec) ResultColumns() []string {
	return slices.Concat(s.cellColumns(),
		[]string{"realizations", "f_best", "f_best_sim", "p_best", "p_best_sem", "t_ss", "t_ss_sem", "psi", "psi_sem", "chi", "chi_sem"},
		numbered("p_lead_", 1, s.Options),
		[]string{"switching_share", "late_share", "warnings"})
}

// Row is the result as a row of its table.
func (r Result) Row() table.Row {
	row := r.Cell.row(len(r.Cell.values) + len(r.PLead) + 20)
	row = row.Numbers(float64(r.Realizations), r.FBest, r.FBestSim)
	for _, e := range [...]measure.Estimate{r.PBest, r.TSS, r.Psi, r.Chi} {
		row = row.Numbers(e.Value, e.Error)
	}
	return append(row.Numbers(r.PLead...).Numbers(r.SwitchingShare, r.LateShare), table.List(r.codes()))
}

func (r Result) codes() []string {
	codes := make([]string, len(r.Warnings))
	for i, w := range r.Warnings {
		codes[i] = string(w)
	}
	return codes
}

// ResultTable has every column of the results.
func (s *Spec) ResultTable(results Results) table.Table {
	return table.Table{Columns: s.ResultColumns(), Rows: func(yield func(table.Row, error) bool) {
		for result, err := range results {
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(result.Row(), nil) {
				return
			}
		}
	}}
}
