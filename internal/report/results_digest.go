package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/report/table"
)

// rounded is a measure as people read it.
func rounded(c measure.Column, e measure.Estimate) string {
	if c.ErrorColumn == "" {
		return table.Fixed(e.Value, c.Decimals())
	}
	return table.WithError(e.Value, e.Error)
}

// mostDetails is how many cells' warnings a digest gives the particulars of.
const mostDetails = 5

// ResultDigest shows the varied columns and the main measures, rounded to their errors, with each warning explained
// once, and then the remedies.
func ResultDigest(s *design.Sweep, results compute.Results, rule measure.Rule) (table.Digest, error) {
	traits := s.Traits
	d, columns := table.Digest{Header: digestHeader(s)}, measure.ForPeople(rule, traits)
	for _, column := range columns {
		d.Header = append(d.Header, column.Heading())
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
			row = append(row, rounded(column, column.Estimate(traits, &r.Summary)))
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
		d.Notes = append(d.Notes, table.Note{Term: string(w), Text: w.Explanation()})
	}
	for _, note := range s.Notes {
		details = append(details, table.Note{Term: "note", Text: note})
	}
	d.Notes = slices.Concat(d.Notes, details, remedies.notes())
	if len(seen) == 0 {
		d.DropLastColumn()
	}
	return d, nil
}
