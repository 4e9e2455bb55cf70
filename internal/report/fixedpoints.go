package report

import (
	"fmt"
	"math"
	"slices"

	"waggle/internal/analysis"
	"waggle/internal/design"
	"waggle/internal/meanfield"
	"waggle/internal/report/table"
)

// places lays out fixed points' fractions: the populations, and each state of a typed model.
type places struct {
	columns   []string
	positions map[[2]int][]int // of the fractions among the columns, by variant and number of options
}

func placesOf(s *design.Sweep) places {
	return places{columns: analysis.GroupsOf(s), positions: map[[2]int][]int{}}
}

// of has NaN in each column that the cell does not have.
func (l places) of(c design.Cell, p meanfield.Point) []float64 {
	key := [2]int{c.Variant, c.Options}
	if l.positions[key] == nil {
		for _, name := range analysis.Groups(c) {
			l.positions[key] = append(l.positions[key], slices.Index(l.columns, name))
		}
	}
	row := slices.Repeat([]float64{math.NaN()}, len(l.columns))
	for i, fraction := range p.Fractions() {
		row[l.positions[key][i]] = fraction
	}
	return row
}

// FixedPointTable has a row for each fixed point.
func FixedPointTable(f *analysis.FixedPoints) table.Table {
	places := placesOf(f.Spec)
	columns := slices.Concat(cellColumns(f.Spec), places.columns,
		[]string{"stable", "unstable_directions", "max_real_eigenvalue", "complete"})
	fields := []table.Field{table.NewField("complete", len(f.Gaps) == 0), table.NewField("warnings", f.Gaps)}
	switch axes := len(f.Spec.Axes); {
	case axes == 1 && f.Spec.IsContinuous(0):
		fields = append(fields, table.NewField("bifurcations", f.Bifurcations()))
	case axes == 1 || axes == 2:
		fields = append(fields, table.NewField("regions", f.Regions()))
	}
	return table.Table{Columns: columns, Fields: fields, Rows: func(yield func(table.Row, error) bool) {
		for index, set := range f.Sets {
			cell := f.Spec.Cell(index)
			for _, p := range set.Points {
				row := append(cellRow(f.Spec, cell, len(columns)).Numbers(places.of(cell, p)...), table.Bool(p.Stable()),
					table.Int(p.UnstableDirections), table.Number(p.MaxRealEigenvalue), table.Bool(set.Gap == ""))
				if !yield(row, nil) {
					return
				}
			}
		}
	}}
}

// FixedPointDigest shows the fixed points with their stability, and the bifurcations beneath.
func FixedPointDigest(f *analysis.FixedPoints) table.Digest {
	places := placesOf(f.Spec)
	d := table.Digest{
		Header: slices.Concat(digestHeader(f.Spec), places.columns, []string{"max_real_eigenvalue", "stability"}),
	}
	for index, set := range f.Sets {
		if len(d.Rows) >= table.MaxDigestRows {
			d.Notes = append(d.Notes, table.Truncated)
			break
		}
		cell := f.Spec.Cell(index)
		for _, p := range set.Points {
			row := digestRow(f.Spec, cell)
			for _, fraction := range places.of(cell, p) {
				row = append(row, table.Fixed(fraction, 6))
			}
			d.Rows = append(d.Rows, append(row, eigenvalue(p), stability(p)))
		}
	}
	for _, b := range f.Bifurcations() {
		note := table.Note{Term: b.Response, Text: fmt.Sprintf("%s at %s = %.6g", b.Kind, b.Parameter, b.Value)}
		if !f.Spec.HasResponse {
			note.Term = "bifurcation"
		}
		if b.Variant != "" {
			note.Term = b.Variant + ", " + note.Term
		}
		d.Notes = append(d.Notes, note)
	}
	for _, gap := range f.Gaps {
		d.Notes = append(d.Notes, table.Note{Term: string(gap), Text: analysis.GapExplanations[gap]})
	}
	return d
}

func eigenvalue(p meanfield.Point) string {
	switch {
	case math.IsInf(p.MaxRealEigenvalue, 1):
		return "+∞"
	case math.IsInf(p.MaxRealEigenvalue, -1):
		return "-∞"
	}
	return fmt.Sprintf("%.4g", p.MaxRealEigenvalue)
}

func stability(p meanfield.Point) string {
	switch {
	case p.Stable():
		return "stable"
	case p.UnstableDirections > 0:
		return fmt.Sprintf("unstable (%d)", p.UnstableDirections)
	}
	return "neutral"
}
