// Package design lists the cells of a spec. It alone knows their order, and which of them are compared.
//
// A cell is one model with all its numbers, and the settings under which it is run. It is complete in itself: what
// computes a cell needs nothing else of its sweep. A point is the cells that differ only in their response. They
// follow each other, and the first is the baseline of χ. An axis is a varied parameter, and the points are all the
// combinations of the axes' values, with the last axis changing fastest. A list of points is one axis, the first, that
// varies several parameters. Each variant has all the points, and the cells of one variant follow each other.
package design

import (
	"encoding/json"
	"math"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/spec"
)

// Sweep is the cells of a spec, and what its tables and figures need to lay them out.
type Sweep struct {
	Name      string
	Variants  []Variant       // at least one
	Columns   []spec.Column   // the parameters of any cell
	Axes      []spec.Axis     // the first changes slowest
	Responses []spec.Response // of any variant, each name once, and the linear one first
	Notes     []string        // where the spec is not taken as it stands, for people
	// Run is that of the first simulated variant, if there is one, and Traits are those that any cell has. What is about
	// one cell must ask that cell.
	spec.Run
	measure.Traits

	varied []spec.Axis
	// held has, in a sweep from Along, a value for each varied parameter. Its own axis comes after heldBefore of them.
	held       []float64
	heldBefore int
	asked      *spec.Study
	choices    *choices
}

// Read checks a spec and each of its cells, and draws a seed if it has none. Its error is spec.Faults or a
// *jsondoc.SyntaxError.
func Read(data []byte) (*Sweep, error) { return ReadWith(data, nil) }

// ReadWith is Read for a spec that may name stored graphs. It also passes on an error of the library.
func ReadWith(data []byte, library spec.Library) (*Sweep, error) {
	asked, err := spec.ReadWith(data, library)
	if err != nil {
		return nil, err
	}
	s := of(asked)
	if err := s.checkCells(); err != nil {
		return nil, err
	}
	return s, nil
}

// Load reads what JSON wrote under an engine version. Its cells have been checked.
func Load(stored []byte, engine int) (*Sweep, error) { return LoadWith(stored, engine, nil) }

// LoadWith is Load for a spec that may name stored graphs.
func LoadWith(stored []byte, engine int, library spec.Library) (*Sweep, error) {
	asked, err := spec.LoadWith(stored, engine, library)
	if err != nil {
		return nil, err
	}
	return of(asked), nil
}

func of(asked *spec.Study) *Sweep {
	s := &Sweep{Name: asked.Name, Axes: slices.Clone(asked.Axes), Run: asked.Run, asked: asked}
	s.choices = &choices{byCell: map[int]spec.Length{}}
	s.addVariants()
	return s
}

// JSON is the spec with every default filled in.
func (s *Sweep) JSON() json.RawMessage { return s.asked.JSON() }

// Fingerprint is equal for requests that ask for the same, whatever seed was drawn for them.
func (s *Sweep) Fingerprint() []byte { return s.asked.Fingerprint() }

// HasFingerprint reports whether a fingerprint that this or an earlier release stored is of the same request.
func (s *Sweep) HasFingerprint(stored []byte) bool { return s.asked.HasFingerprint(stored) }

// States names the states of any cell's model, as tables do: U, A_1.
func (s *Sweep) States() []string { return s.states(false) }

// TypedStates are those among them that the user typed.
func (s *Sweep) TypedStates() []string { return s.states(true) }

func (s *Sweep) states(onlyTyped bool) (states []string) {
	for _, v := range s.Variants {
		family := v.forms[len(v.forms)-1].family
		for _, name := range family.Template.States {
			if (family.Typed() || !onlyTyped) && !slices.Contains(states, name) {
				states = append(states, name)
			}
		}
	}
	return states
}

// Transitions lists each variant's transitions at its fewest options, with every index, sum and definition written
// out, and after the variant's label if it has one.
func (s *Sweep) Transitions() (all []string) {
	for _, v := range s.Variants {
		for _, transition := range v.forms[0].family.Template.Transitions() {
			if v.Label != "" {
				transition = v.Label + ": " + transition
			}
			all = append(all, transition)
		}
	}
	return all
}

// Varied lists the parameters that the axes vary, those of a list of points first.
func (s *Sweep) Varied() []spec.Axis { return s.varied }

// Listed is the parameters of the list of points, which is then the first axis. It is nil if there is none.
func (s *Sweep) Listed() []spec.Axis {
	if len(s.Axes) == 0 {
		return nil
	}
	return s.Axes[0].Listed
}

// IsContinuous reports whether there are models between the values of an axis.
func (s *Sweep) IsContinuous(axis int) bool {
	a := s.Axes[axis]
	return a.Listed == nil && (a.Name != spec.OptionsName || !s.countsOptions()) && !s.needsWholeNumbers(axis)
}

// needsWholeNumbers reports whether a range cannot be written out between an axis's values, as with a group's size.
func (s *Sweep) needsWholeNumbers(axis int) bool {
	values := s.Axes[axis].Values
	return slices.ContainsFunc(s.Variants, func(v Variant) bool {
		coordinates := s.Cell(v.First).Coordinates
		coordinates[axis] = slices.Min(values) + (slices.Max(values)-slices.Min(values))/math.Pi
		_, faulty := s.CellAt(v.First, coordinates).CheckRanges()
		return faulty
	})
}

func (s *Sweep) countsOptions() bool {
	return slices.ContainsFunc(s.asked.Variants, func(v spec.Variant) bool { return v.Specs[0].CountsOptions() })
}

// Points is the number of points of each variant.
func (s *Sweep) Points() int {
	points := 1
	for _, a := range s.Axes {
		points *= len(a.Values)
	}
	return points
}

// Cells is the number of cells.
func (s *Sweep) Cells() int { return s.Variants[len(s.Variants)-1].End }

// RealizationsInAll is how many all the cells have together, or under a precision the most.
func (s *Sweep) RealizationsInAll() (total int64) {
	for _, v := range s.Variants {
		total += int64(v.Cells()) * int64(s.RealizationsOf(v.First))
	}
	return total
}

// Span is the cells from First to End − 1.
type Span struct{ First, End int }

// Cells is the number of cells in the span.
func (s Span) Cells() int { return s.End - s.First }

// Holds reports whether a cell is among them.
func (s Span) Holds(cell int) bool { return s.First <= cell && cell < s.End }

// All is every cell.
func (s *Sweep) All() Span { return Span{End: s.Cells()} }

// PointOf is the cells of the point that a cell belongs to.
func (s *Sweep) PointOf(cell int) Span {
	variant, _, place := s.locate(cell)
	return Span{First: cell - place, End: cell - place + len(s.Variants[variant].Responses)}
}

// Page is as many whole points as have at most so many cells, from the first cell of one on. It has one at least.
func (s *Sweep) Page(first, mostCells int) Span {
	if first+mostCells >= s.Cells() {
		return Span{First: first, End: s.Cells()}
	}
	return Span{First: first, End: max(s.PointOf(first).End, s.PointOf(first+mostCells).First)}
}

// Sample is the i-th of count cells that stand for all. The last cell comes first: axes usually rise, so it is the
// likeliest to be too dear.
func (s Span) Sample(i, count int) int {
	if count == s.Cells() || i == 0 {
		return s.End - 1 - i
	}
	// The golden ratio spreads a sample evenly, and falls in step with no axis.
	_, share := math.Modf(float64(i) * math.Phi)
	return s.First + int(share*float64(s.Cells()))
}

// AxisColumn names the column of a table that shows an axis.
func (s *Sweep) AxisColumn(axis int) string {
	if a := s.Axes[axis]; len(a.Columns) > 0 {
		return s.Columns[a.Columns[0]].Name
	}
	return s.Axes[axis].Name
}

// Sets reports whether an axis gives the values of a column.
func (s *Sweep) Sets(a spec.Axis, column string) bool {
	return slices.ContainsFunc(a.Columns, func(c int) bool { return s.Columns[c].Name == column })
}

// Along gives the sweep that passes through a cell and varies only one axis, in the cell's variant alone. For axis −1
// it is the cell's point.
func (s *Sweep) Along(c Cell, axis int) *Sweep {
	line := *s
	line.Axes, line.held, line.choices = nil, c.Varied, &choices{byCell: map[int]spec.Length{}}
	if axis >= 0 {
		line.Axes, line.heldBefore = s.Axes[axis:axis+1], axis
	}
	if axis > 0 && s.Listed() != nil {
		line.heldBefore += len(s.Listed()) - 1
	}
	v := s.Variants[c.Variant]
	v.Span = Span{End: line.Points() * len(v.Responses)}
	line.Variants = []Variant{v}
	line.Traits = measure.Union(line.AllTraits()...)
	return &line
}

// Typed reports whether the user typed the model of any variant.
func (s *Sweep) Typed() bool {
	return slices.ContainsFunc(s.Variants, func(v Variant) bool { return v.forms[0].family.Typed() })
}
