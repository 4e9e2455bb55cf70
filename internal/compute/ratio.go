package compute

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strings"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method/simulated"
	"waggle/internal/spec"
)

// Ratio divides one measure of each cell by that of its design.Sweep.Reference.
type Ratio struct {
	sweep  *design.Sweep
	column measure.Column
}

// RatioMeasures lists the columns of a sweep that a ratio can be of.
func RatioMeasures(s *design.Sweep) (columns []measure.Column) {
	all := measure.Columns(s.AllTraits()...)
	for _, c := range all {
		isError := slices.ContainsFunc(all, func(other measure.Column) bool { return other.ErrorColumn == c.Name })
		if c.Kind == measure.Number && !isError {
			columns = append(columns, c)
		}
	}
	return columns
}

// NewRatio gives the ratio of a measure, or nil if the name is empty. Its error is spec.Faults.
func NewRatio(s *design.Sweep, name string) (*Ratio, error) {
	if name == "" {
		return nil, nil
	}
	var names []string
	for _, c := range RatioMeasures(s) {
		switch names = append(names, c.Name); {
		case c.Name != name:
		case !s.HasVariants() && len(s.Responses) == 1:
			return nil, spec.Refuse("", `a ratio needs something to compare; add "variants", or a response beside the linear one`)
		case !c.In(s.Cell(0).Traits) && !c.In(s.Cell(s.Variants[0].End-1).Traits):
			return nil, spec.Refuse("", "a ratio divides by the first variant, which has no %s; put one first that has", name)
		default:
			return &Ratio{sweep: s, column: c}, nil
		}
	}
	return nil, spec.Refuse("", "ratio is %.40q, which is no measure of this sweep; choose from %s",
		name, strings.Join(names, ", "))
}

// Measure names the column that is divided.
func (q *Ratio) Measure() string { return q.column.Name }

// Column names the ratio's own: ratio or, if the spec has that name, one such as psi_ratio. Its error's ends in _sem.
func (q *Ratio) Column() string { return q.sweep.FreeName("ratio", q.column.Name+"_ratio") }

// reference is what a ratio needs of the row that it divides by.
type reference struct {
	measure.Estimate
	realizations int
	inherited    []measure.Warning
}

// Over gives the results of some whole points, read by a rule, with their ratios. read must give those of any whole
// points. A nil Ratio adds nothing.
func (q *Ratio) Over(ctx context.Context, rule measure.Rule, cells design.Span, read func(design.Span) Results) Results {
	if q == nil {
		return read(cells)
	}
	return func(yield func(Result, error) bool) {
		references := map[int]reference{} // which always come before the cells that need them
		for _, span := range append(q.sweep.References(cells), cells) {
			for r, err := range read(span) {
				if err == nil {
					err = q.fill(ctx, &r, rule, references)
				}
				if (err != nil || span == cells) && !yield(r, err) || err != nil {
					return
				}
			}
		}
	}
}

// fill gives a result its ratio, and keeps it if it is a reference.
func (q *Ratio) fill(ctx context.Context, r *Result, rule measure.Rule, references map[int]reference) error {
	own := q.column.Estimate(r.Cell.Traits, &r.Summary)
	index, exists := q.sweep.Reference(r.Cell.Index)
	if index == r.Cell.Index {
		references[index] = reference{Estimate: own, realizations: r.Realizations, inherited: q.column.Inherited(&r.Summary, rule)}
	}
	base := references[index]
	r.Ratio = measure.Estimate{Value: math.NaN(), Error: math.NaN()}
	r.Warnings = slices.Clip(r.Warnings) // the caller may read them again
	switch {
	case !q.sweep.HasVariants() && q.column.Name == "psi":
		r.Ratio = r.Chi // which has its own warnings
		return nil
	case math.IsNaN(own.Value) || r.Warn(!exists || base.Value == 0 || math.IsNaN(base.Value), measure.NoReference):
		return nil
	case index == r.Cell.Index:
		r.Ratio = measure.Estimate{Value: 1}
		return nil
	}
	r.Warnings = append(r.Warnings, base.inherited...)
	r.Ratio = measure.Quotient(own, base.Estimate, 0)
	if !(own.Error > 0 && base.Error > 0) {
		return nil
	}
	return q.allowForSharing(ctx, r, rule, own, q.sweep.Cell(index), base)
}

// allowForSharing corrects the error of a ratio whose two cells are not independent.
func (q *Ratio) allowForSharing(
	ctx context.Context, r *Result, rule measure.Rule, own measure.Estimate, other design.Cell, base reference,
) error {
	sides := [2][]design.Cell{q.restsOn(r.Cell), q.restsOn(other)}
	if !slices.ContainsFunc(sides[0], func(a design.Cell) bool {
		return slices.ContainsFunc(sides[1], func(b design.Cell) bool { return simulated.ShareRandomNumbers(a, b) })
	}) {
		return nil
	}
	common, most := min(r.Realizations, base.realizations), max(r.Realizations, base.realizations)
	correlation := 1.0
	if !slices.EqualFunc(sides[0], sides[1], func(a, b design.Cell) bool { return bytes.Equal(Key(a), Key(b)) }) {
		var err error
		if correlation, err = q.correlation(ctx, sides, rule, common); err != nil {
			return err
		}
	}
	if r.Warn(math.IsNaN(correlation), measure.RatioErrorIsBound) {
		correlation = -math.Copysign(1, r.Ratio.Value)
	}
	// Only the realizations that both cells have add to the covariance of their means.
	r.Ratio = measure.Quotient(own, base.Estimate, correlation*math.Sqrt(float64(common)/float64(most)))
	return nil
}

// restsOn lists the cells from whose realizations a cell's measure comes, itself last.
func (q *Ratio) restsOn(c design.Cell) []design.Cell {
	if q.column.Name == "chi" {
		return []design.Cell{q.sweep.Cell(q.sweep.PointOf(c.Index).First), c}
	}
	return []design.Cell{c}
}
