package report

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/spec"
	"waggle/internal/sweep"
	"waggle/internal/table"
)

// digestColumn is a measure as people read it.
type digestColumn struct {
	name string
	text func(*sweep.Result) string
}

// digestColumns are the main measures that a spec has under a rule.
func digestColumns(s *design.Sweep, rule measure.Rule) (columns []digestColumn) {
	add := func(shown bool, name string, text func(*sweep.Result) string) {
		if shown {
			columns = append(columns, digestColumn{name: name, text: text})
		}
	}
	estimate := func(shown bool, name string, of func(*sweep.Result) measure.Estimate) {
		add(shown, name, func(r *sweep.Result) string { return table.WithError(of(r).Value, of(r).Error) })
	}
	simulated, hasPlateau := s.Method == spec.Simulation, s.Until != spec.UntilQuorum
	hasPsi := sweep.HasPsi(s, rule) && !s.DependsOnTime
	add(simulated, "runs", func(r *sweep.Result) string { return strconv.Itoa(r.Realizations) })
	add(hasPsi, "f_best", func(r *sweep.Result) string { return table.Fixed(r.FBest, 4) })
	estimate(hasPlateau, "p_best", func(r *sweep.Result) measure.Estimate { return r.PBest })
	estimate(hasPlateau && simulated, "t_ss", func(r *sweep.Result) measure.Estimate { return r.TSS })
	estimate(s.HasQuorum, "p_decided", func(r *sweep.Result) measure.Estimate { return r.Quorum.PDecided })
	estimate(s.HasQuorum, "p_correct", func(r *sweep.Result) measure.Estimate { return r.Quorum.PCorrect })
	estimate(s.HasQuorum, "t_quorum", func(r *sweep.Result) measure.Estimate { return r.Quorum.Time })
	estimate(hasPsi, "psi", func(r *sweep.Result) measure.Estimate { return r.Psi })
	estimate(hasPsi && s.HasResponse, "chi", func(r *sweep.Result) measure.Estimate { return r.Chi })
	for i, name := range s.Observed {
		estimate(hasPlateau, name, func(r *sweep.Result) measure.Estimate { return r.Observed[i].Estimate })
	}
	return columns
}

// mostDetails is how many cells' warnings a digest gives the particulars of.
const mostDetails = 5

// ResultDigest shows the varied columns and the main measures, rounded to their errors, with each warning explained
// once, and then the remedies.
func ResultDigest(s *design.Sweep, results sweep.Results, rule measure.Rule) (table.Digest, error) {
	d, columns := table.Digest{Header: digestHeader(s)}, digestColumns(s, rule)
	for _, column := range columns {
		d.Header = append(d.Header, column.name)
	}
	d.Header = append(d.Header, "warnings")
	seen := map[measure.Warning]bool{}
	remedies := newRemedies(s)
	var details []table.Note
	for r, err := range results {
		if err != nil {
			return d, err
		}
		if len(d.Rows) == table.MaxDigestRows {
			d.Notes = append(d.Notes, table.Truncated)
			break
		}
		row := digestRow(r.Cell)
		for _, column := range columns {
			row = append(row, column.text(&r))
		}
		d.Rows = append(d.Rows, append(row, strings.Join(warningCodes(r), " ")))
		for _, w := range r.Warnings {
			seen[w] = true
		}
		remedies.see(&r)
		if r.Detail != "" && len(details) < mostDetails {
			details = append(details, table.Note{Term: fmt.Sprint("cell ", r.Cell.Index), Text: r.Detail})
		}
	}
	for _, w := range slices.Sorted(maps.Keys(seen)) {
		d.Notes = append(d.Notes, table.Note{Term: string(w), Text: measure.Explanations[w]})
	}
	d.Notes = slices.Concat(d.Notes, details, remedies.notes())
	if len(seen) == 0 {
		d.DropLastColumn()
	}
	return d, nil
}
