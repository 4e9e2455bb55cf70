package design

import (
	"fmt"
	"math"
	"slices"

	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/spec"
)

// Variant is one of the alternatives that a sweep compares. Each has cells at all of the sweep's points, also along
// an axis that it ignores.
type Variant struct {
	Label     string          // empty in a sweep without variants
	Responses []spec.Response // the linear one first
	Span

	forms []*form // one for each number of options, rising
}

// form is a variant with one number of options.
type form struct {
	*spec.Spec
	family *model.Family
	traits measure.Traits
	sets   [][]int // for each of the sweep's varied parameters, the columns that it sets here
	places []int   // of each column, among the sweep's
}

// Curve is one response of one variant.
type Curve struct {
	Variant  int
	Place    int // of the response, among the variant's
	Response int // its place among the sweep's
}

// addVariants lays out the variants' cells, and gathers their responses, columns, traits and notes.
func (s *Sweep) addVariants() {
	end := 0
	for _, asked := range s.asked.Variants {
		v := Variant{Label: asked.Label, Responses: asked.Specs[0].Responses}
		v.Span = Span{First: end, End: end + s.Points()*len(v.Responses)}
		end = v.End
		for _, one := range asked.Specs {
			v.forms = append(v.forms, &form{Spec: one, family: one.Family(), traits: one.Traits()})
			s.addColumns(one.Columns)
		}
		for _, r := range v.Responses {
			if s.responseNamed(r.Name()) < 0 {
				s.Responses = append(s.Responses, r)
			}
		}
		for _, note := range asked.Specs[0].Notes {
			if v.Label != "" {
				note = fmt.Sprintf("In %q: %s", v.Label, note)
			}
			s.Notes = append(s.Notes, note)
		}
		s.Variants = append(s.Variants, v)
	}
	s.Traits = measure.Union(s.AllTraits()...)
	for _, f := range s.forms() {
		f.traits.Own = s.Own // so that a measure yields its name in every row or in none
		for _, c := range f.Columns {
			f.places = append(f.places, s.columnNamed(c.Name))
		}
	}
	s.bindAxes()
}

// addColumns keeps the options of one parameter together.
func (s *Sweep) addColumns(columns []spec.Column) {
	for i, c := range columns {
		switch {
		case s.columnNamed(c.Name) >= 0:
		case c.Option > 1:
			s.Columns = slices.Insert(s.Columns, s.columnNamed(columns[i-1].Name)+1, c)
		default:
			s.Columns = append(s.Columns, c)
		}
	}
}

// bindAxes finds the columns that each varied parameter sets, in each form and in the sweep's table.
func (s *Sweep) bindAxes() {
	bind := func(shared *spec.Axis) {
		shared.Columns = nil
		for _, f := range s.forms() {
			var columns []int
			if i := slices.IndexFunc(f.Axes, func(a spec.Axis) bool { return a.Name == shared.Name }); i >= 0 {
				columns = f.Axes[i].Columns
			}
			f.sets = append(f.sets, columns)
			for _, column := range columns {
				if !slices.Contains(shared.Columns, f.places[column]) {
					shared.Columns = append(shared.Columns, f.places[column])
				}
			}
		}
		s.varied = append(s.varied, *shared)
	}
	for i := range s.Axes {
		a := &s.Axes[i]
		if a.Listed = slices.Clone(a.Listed); a.Listed == nil {
			bind(a)
		}
		for j := range a.Listed {
			bind(&a.Listed[j])
		}
	}
}

func (s *Sweep) forms() (all []*form) {
	for _, v := range s.Variants {
		all = append(all, v.forms...)
	}
	return all
}

func (s *Sweep) columnNamed(name string) int {
	return slices.IndexFunc(s.Columns, func(c spec.Column) bool { return c.Name == name })
}

func (s *Sweep) responseNamed(name string) int {
	return slices.IndexFunc(s.Responses, func(r spec.Response) bool { return r.Name() == name })
}

// HasVariants reports whether the spec has the key "variants".
func (s *Sweep) HasVariants() bool { return s.Variants[0].Label != "" }

// AllTraits lists those of each variant and number of options.
func (s *Sweep) AllTraits() (all []measure.Traits) {
	for _, f := range s.forms() {
		all = append(all, f.traits)
	}
	return all
}

// Curves lists the responses of every variant, in the order of their cells.
func (s *Sweep) Curves() (curves []Curve) {
	for i, v := range s.Variants {
		for place, r := range v.Responses {
			curves = append(curves, Curve{Variant: i, Place: place, Response: s.responseNamed(r.Name())})
		}
	}
	return curves
}

// CurveOf is the place of a cell's curve among the Curves.
func (s *Sweep) CurveOf(c Cell) int {
	curve := c.Curve
	for _, v := range s.Variants[:c.Variant] {
		curve += len(v.Responses)
	}
	return curve
}

// IndexOf is the cell of a curve at a point.
func (s *Sweep) IndexOf(curve Curve, point int) int {
	v := &s.Variants[curve.Variant]
	return v.First + point*len(v.Responses) + curve.Place
}

// locate finds a cell's variant, its point, and the place of its response.
func (s *Sweep) locate(cell int) (variant, point, place int) {
	for variant < len(s.Variants)-1 && cell >= s.Variants[variant].End {
		variant++
	}
	v := &s.Variants[variant]
	return variant, (cell - v.First) / len(v.Responses), (cell - v.First) % len(v.Responses)
}

// VariantOf is the place of a cell's variant.
func (s *Sweep) VariantOf(cell int) int {
	variant, _, _ := s.locate(cell)
	return variant
}

// RealizationsOf is how many a cell has, or under a precision the most.
func (s *Sweep) RealizationsOf(cell int) int {
	return s.runOf(s.Variants[s.VariantOf(cell)].forms[0]).Realizations
}

// runOf is the shared run, as far as it applies to a form.
func (s *Sweep) runOf(f *form) spec.Run {
	if f.Method != s.Method {
		return f.Run
	}
	run := s.Run
	run.Precision = f.Precision
	return run
}

// Reference is the cell that a ratio divides a cell by: the first variant's at the same point, with the same response
// or its only one. With no variants it is the linear response's. There is none if the first variant lacks the response.
func (s *Sweep) Reference(cell int) (reference int, exists bool) {
	variant, point, place := s.locate(cell)
	first, response := s.Variants[0].Responses, s.Variants[variant].Responses[place]
	if !s.HasVariants() || len(first) == 1 {
		return s.IndexOf(Curve{}, point), true
	}
	place = slices.IndexFunc(first, func(r spec.Response) bool { return r.Name() == response.Name() })
	if place < 0 {
		place = slices.IndexFunc(first, func(r spec.Response) bool { return sameShape(r.Response, response.Response) })
	}
	return s.IndexOf(Curve{Place: place}, point), place >= 0
}

// sameShape takes two NaNs, which stand for an axis's value, as equal.
func sameShape(a, b model.Response) bool {
	same := func(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) }
	return a.Type == b.Type && same(a.Threshold, b.Threshold) && same(a.Steepness, b.Steepness) &&
		slices.Equal(a.Points, b.Points)
}

// References lists the whole points that hold the references of some whole points, where those do not hold them.
func (s *Sweep) References(cells Span) (spans []Span) {
	responses := len(s.Variants[0].Responses)
	for _, v := range s.Variants[1:] {
		if first, end := max(cells.First, v.First), min(cells.End, v.End); first < end {
			firstPoint, endPoint := (first-v.First)/len(v.Responses), (end-v.First)/len(v.Responses)
			needed := Span{First: firstPoint * responses, End: endPoint * responses}
			if needed.End = min(needed.End, cells.First); needed.Cells() > 0 {
				spans = append(spans, needed)
			}
		}
	}
	return spans
}

// Locate makes the Faults that a cell would have in a spec of its own point into the user's text.
func (s *Sweep) Locate(cell int, err error) error {
	return s.Variants[s.VariantOf(cell)].forms[0].Locate(err)
}

// FreeName is the first of some names for a column that the spec does not use itself. If it uses all, it is the last
// one with as many underscores as it takes.
func (s *Sweep) FreeName(names ...string) string {
	isTaken := func(name string) bool {
		return slices.Contains(s.Own, name) || slices.Contains(s.Own, name+"_sem") || slices.Contains(s.TypedStates(), name)
	}
	name := names[0]
	for i := 1; isTaken(name); i++ {
		if name += "_"; i < len(names) {
			name = names[i]
		}
	}
	return name
}
