package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/report/table"
	"waggle/internal/spec"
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

// ResultDigest is the Digest of a sweep's results, without a ratio.
func ResultDigest(s *design.Sweep, results compute.Results, rule measure.Rule) (table.Digest, error) {
	return NewLayout(s, nil).Digest(results, rule)
}

// Digest shows the varied columns and the main measures, rounded to their errors, with each warning explained
// once, and then the remedies.
func (l Layout) Digest(results compute.Results, rule measure.Rule) (table.Digest, error) {
	s := l.sweep
	d, columns := table.Digest{Header: append(digestHeader(s), lengthColumns(s)...)}, measure.ForPeople(rule, s.AllTraits()...)
	for _, column := range columns {
		d.Header = append(d.Header, column.Heading())
	}
	if l.ratio != nil {
		d.Header = append(d.Header, l.ratio.Column())
		d.Notes = append(d.Notes, table.Note{Term: l.ratio.Column(), Text: RatioMeaning(s, l.ratio) + "."})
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
		row := digestRow(s, r.Cell)
		for _, x := range lengthValues(s, r.Cell) {
			if row = append(row, table.Fixed(x, 0)); !math.IsNaN(x) {
				row[len(row)-1] = spec.Brief(x)
			}
		}
		for _, column := range columns {
			row = append(row, rounded(column, column.Estimate(r.Cell.Traits, &r.Summary)))
		}
		if l.ratio != nil {
			row = append(row, table.WithError(r.Ratio.Value, r.Ratio.Error))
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
		d.Notes = append(d.Notes, table.Note{Term: string(w), Text: l.explain(w, columns)})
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

// explain also says where to find the column that a warning is about, if the reader cannot see it.
func (l Layout) explain(w measure.Warning, shown []measure.Column) string {
	text, about := w.Explain(l.sweep.AllTraits()...), w.About()
	if about == nil || slices.ContainsFunc(shown, func(c measure.Column) bool { return slices.Contains(about, c.Name) }) ||
		l.ratio != nil && slices.Contains(about, l.ratio.Measure()) {
		return text
	}
	return fmt.Sprintf("This is about the column %s, which only CSV and JSON show. %s", about[0], text)
}

// RatioMeaning says what a ratio is, such as "t_quorum over that of well mixed".
func RatioMeaning(s *design.Sweep, ratio *compute.Ratio) string {
	return ratio.Measure() + " over that of " + cmp.Or(s.Variants[0].Label, s.Responses[0].Name())
}
