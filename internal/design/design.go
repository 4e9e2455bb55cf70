// Package design lists the cells of a spec. It alone knows their order, and which of them are compared.
//
// A cell is one model with all its numbers, and the settings under which it is run. It is complete in itself: what
// computes a cell needs nothing else of its sweep. A point is the cells that differ only in their response. They
// follow each other, and the first is the baseline of χ. An axis is a varied parameter, and the points are all the
// combinations of the axes' values, with the last axis changing fastest.
package design

import (
	"encoding/json"
	"math"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/spec"
)

// Sweep is the cells of a spec, and what its tables and figures need to lay them out.
type Sweep struct {
	Name      string
	Columns   []spec.Column   // the parameters
	Axes      []spec.Axis     // the first changes slowest
	Responses []spec.Response // the linear one first
	Notes     []string        // where the spec is not taken as it stands, for people
	spec.Run
	measure.Traits

	family *model.Family
	asked  *spec.Spec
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

func of(asked *spec.Spec) *Sweep {
	return &Sweep{
		Name: asked.Name, Columns: asked.Columns, Axes: asked.Axes, Responses: asked.Responses, Notes: asked.Notes,
		Run: asked.Run, Traits: asked.Traits(), family: asked.Family(), asked: asked,
	}
}

// JSON is the spec with every default filled in.
func (s *Sweep) JSON() json.RawMessage { return s.asked.JSON() }

// Fingerprint is equal for requests that ask for the same, whatever seed was drawn for them.
func (s *Sweep) Fingerprint() []byte { return s.asked.Fingerprint() }

// States names the model's states, as tables do: U, A_1.
func (s *Sweep) States() []string { return s.family.Template.States }

// Transitions lists the model's transitions, with every index, sum and definition written out.
func (s *Sweep) Transitions() []string { return s.family.Template.Transitions() }

// Points is the number of points.
func (s *Sweep) Points() int {
	points := 1
	for _, a := range s.Axes {
		points *= len(a.Values)
	}
	return points
}

// Cells is the number of cells.
func (s *Sweep) Cells() int { return s.Points() * len(s.Responses) }

// RealizationsInAll is how many all the cells have together, or under a precision the most.
func (s *Sweep) RealizationsInAll() int64 { return int64(s.Cells()) * int64(s.Realizations) }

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
	first := cell - cell%len(s.Responses)
	return Span{First: first, End: first + len(s.Responses)}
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
func (s *Sweep) Sample(i, count int) int {
	if count == s.Cells() || i == 0 {
		return s.Cells() - 1 - i
	}
	// The golden ratio spreads a sample evenly, and falls in step with no axis.
	_, share := math.Modf(float64(i) * math.Phi)
	return int(share * float64(s.Cells()))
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

// Along gives the sweep that passes through a cell and varies only one axis. For axis −1 it is the cell's point alone.
func (s *Sweep) Along(c Cell, axis int) *Sweep {
	line := *s
	line.Axes, line.Columns, line.Responses = nil, slices.Clone(s.Columns), slices.Clone(s.Responses)
	if axis >= 0 {
		line.Axes = s.Axes[axis : axis+1]
	}
	for i := range line.Columns {
		line.Columns[i].Value = c.Values()[i]
	}
	for curve := range line.Responses {
		line.Responses[curve] = s.CellAt(curve, c.Coordinates).Response
	}
	return &line
}

// Typed reports whether the user typed the model.
func (s *Sweep) Typed() bool { return s.family.Typed() }
