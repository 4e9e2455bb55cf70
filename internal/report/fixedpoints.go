package report

import (
	"fmt"
	"slices"

	"waggle/internal/sweep"
	"waggle/internal/table"
)

// FixedPointTable has a row for each fixed point.
func FixedPointTable(f *sweep.FixedPoints) table.Table {
	columns := slices.Concat(cellColumns(f.Spec), numbered("f_", 0, f.Spec.Options),
		[]string{"stable", "unstable_directions", "max_real_eigenvalue", "complete"})
	fields := []table.Field{table.NewField("complete", len(f.Gaps) == 0), table.NewField("warnings", f.Gaps)}
	if len(f.Spec.Axes) == 1 {
		fields = append(fields, table.NewField("bifurcations", f.Bifurcations()))
	}
	return table.Table{Columns: columns, Fields: fields, Rows: func(yield func(table.Row, error) bool) {
		for index, set := range f.Sets {
			for _, p := range set.Points {
				row := cellRow(f.Spec.Cell(index), len(columns)).Numbers(p.Uncommitted()).Numbers(p.F...)
				row = append(row, table.Bool(p.Stable()), table.Int(p.UnstableDirections), table.Number(p.MaxRealEigenvalue), table.Bool(set.Gap == ""))
				if !yield(row, nil) {
					return
				}
			}
		}
	}}
}

// FixedPointDigest shows the fixed points with their stability, and the bifurcations beneath.
func FixedPointDigest(f *sweep.FixedPoints) table.Digest {
	d := table.Digest{Header: slices.Concat(digestHeader(f.Spec), numbered("f_", 0, f.Spec.Options), []string{"max_real_eigenvalue", "stability"})}
	for index, set := range f.Sets {
		for _, p := range set.Points {
			row := append(digestRow(f.Spec.Cell(index)), table.Fixed(p.Uncommitted(), 6))
			for _, fraction := range p.F {
				row = append(row, table.Fixed(fraction, 6))
			}
			stability := "neutral"
			if p.Stable() {
				stability = "stable"
			} else if p.UnstableDirections > 0 {
				stability = fmt.Sprintf("unstable (%d)", p.UnstableDirections)
			}
			d.Rows = append(d.Rows, append(row, fmt.Sprintf("%.4g", p.MaxRealEigenvalue), stability))
		}
	}
	for _, b := range f.Bifurcations() {
		d.Notes = append(d.Notes, table.Note{Term: b.Response, Text: fmt.Sprintf("%s at %s = %.6g", b.Kind, b.Parameter, b.Value)})
	}
	for _, gap := range f.Gaps {
		d.Notes = append(d.Notes, table.Note{Term: string(gap), Text: sweep.GapExplanations[gap]})
	}
	return d
}
