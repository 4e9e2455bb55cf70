package sweep

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/measure"
	"waggle/internal/table"
)

// digestHeader starts a table for people with the columns that tell its cells apart.
func (s *Spec) digestHeader() []string {
	header := []string{"cell"}
	for _, a := range s.Axes {
		header = append(header, a.Name)
	}
	return append(header, "response")
}

func (c Cell) digestRow() []string {
	row := []string{strconv.Itoa(c.Index)}
	for _, x := range c.Coordinates {
		row = append(row, format(roundTo6Digits(x)))
	}
	return append(row, c.Response.Name())
}

func roundTo6Digits(x float64) float64 {
	if x >= 1e5 {
		return x
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return x
}

// Digest shows the varied columns and the main measures, rounded to their errors,
// with each warning explained once.
func (s *Spec) Digest(results Results) (table.Digest, error) {
	d := table.Digest{Header: append(s.digestHeader(), "runs", "f_best", "p_best", "t_ss", "psi", "chi", "warnings")}
	seen := map[measure.Warning]bool{}
	for r, err := range results {
		if err != nil {
			return d, err
		}
		if len(d.Rows) == table.MaxDigestRows {
			d.Notes = append(d.Notes, table.Truncated)
			break
		}
		row := append(r.Cell.digestRow(), strconv.Itoa(r.Realizations), table.Fixed(r.FBest, 4))
		for _, e := range [...]measure.Estimate{r.PBest, r.TSS, r.Psi, r.Chi} {
			row = append(row, table.WithError(e.Value, e.Error))
		}
		d.Rows = append(d.Rows, append(row, strings.Join(r.codes(), " ")))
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

// Digest shows the fixed points with their stability, and the bifurcations beneath.
func (f *FixedPoints) Digest() table.Digest {
	d := table.Digest{Header: slices.Concat(f.Spec.digestHeader(), numbered("f_", 0, f.Spec.Options), []string{"max_real_eigenvalue", "stability"})}
	for index, set := range f.Sets {
		for _, p := range set.Points {
			row := append(f.Spec.Cell(index).digestRow(), table.Fixed(p.Uncommitted(), 6))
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
		d.Notes = append(d.Notes, table.Note{Term: string(gap), Text: GapExplanations[gap]})
	}
	return d
}

// Describe says which cell this is, such as "sigmoid(0.3,500), λ = 0.2".
func (c Cell) Describe() string {
	parts := []string{c.Response.Name()}
	for i, a := range c.spec.Axes {
		parts = append(parts, a.Describe(c.Coordinates[i]))
	}
	return strings.Join(parts, ", ")
}

// Describe writes a value of the axis, such as "λ = 0.2".
func (a Axis) Describe(x float64) string { return a.Symbol + " = " + format(roundTo6Digits(x)) }
