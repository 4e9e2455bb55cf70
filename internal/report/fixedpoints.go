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

// placeColumns name a fixed point's fractions: the populations, and each state of a typed model.
func placeColumns(s *design.Sweep) []string { return analysis.Groups(s.Cell(0)) }

func place(p meanfield.Point) []float64 {
	return slices.Concat([]float64{p.Uncommitted()}, p.F, p.States)
}

// FixedPointTable has a row for each fixed point.
func FixedPointTable(f *analysis.FixedPoints) table.Table {
	columns := slices.Concat(cellColumns(f.Spec), placeColumns(f.Spec),
		[]string{"stable", "unstable_directions", "max_real_eigenvalue", "complete"})
	fields := []table.Field{table.NewField("complete", len(f.Gaps) == 0), table.NewField("warnings", f.Gaps)}
	switch len(f.Spec.Axes) {
	case 1:
		fields = append(fields, table.NewField("bifurcations", f.Bifurcations()))
	case 2:
		fields = append(fields, table.NewField("regions", f.Regions()))
	}
	return table.Table{Columns: columns, Fields: fields, Rows: func(yield func(table.Row, error) bool) {
		for index, set := range f.Sets {
			for _, p := range set.Points {
				row := append(cellRow(f.Spec.Cell(index), len(columns)).Numbers(place(p)...), table.Bool(p.Stable()),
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
	d := table.Digest{
		Header: slices.Concat(digestHeader(f.Spec), placeColumns(f.Spec), []string{"max_real_eigenvalue", "stability"}),
	}
	for index, set := range f.Sets {
		if len(d.Rows) >= table.MaxDigestRows {
			d.Notes = append(d.Notes, table.Truncated)
			break
		}
		for _, p := range set.Points {
			row := digestRow(f.Spec.Cell(index))
			for _, fraction := range place(p) {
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
