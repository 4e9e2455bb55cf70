// Package spec reads the user's JSON into a checked Spec, and writes it back.
//
// An axis is a varied parameter. A point is one combination of the axes' values, and a cell is one point with one
// response. A column is one number of a model: a parameter, or one option's value of it. A formula is a
// parameter's value that is an expression of others.
package spec

import (
	"fmt"
	"math"
	"slices"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// EngineVersion must rise whenever the numbers that a seed gives change. A sweep keeps the version that it was
// submitted under, so the code for every earlier one must stay.
const EngineVersion = 3

// Spec is a checked sweep, with every default filled in.
type Spec struct {
	Engine       int
	Name         string
	Model        model.Model // with the parameters that the spec adds
	Options      int
	Columns      []Column
	Axes         []Axis     // the first changes slowest
	Responses    []Response // the linear one first
	Observed     []string   // the names of the observed expressions
	Method       Method
	Until        Until
	Realizations int // 1 for the exact method
	TMax         float64
	BinWidth     float64
	Plateau      float64
	Band         float64
	Seed         uint64
	Precision    []Precision

	template *model.Template
	formulas *expr.Graph // gives every column from those that are numbers; nil if all are
	typed    asTyped

	seedDrawn bool
	unrounded *Spec // as engine 1 reads it, if that differs
}

// Method is how a sweep finds its measures.
type Method string

// The methods.
const (
	Simulation Method = "simulation"
	Exact      Method = "exact" // solves the master equation
)

// Until is when a realization may stop.
type Until string

// The stopping conditions.
const (
	UntilTMax    Until = "t_max"
	UntilQuorum  Until = "quorum"
	UntilSettled Until = "settled"
)

// Precision is a relative standard error to stop at.
type Precision struct {
	Measure string // a column of the results
	Error   float64
}

// Column is one number of a model: a parameter, or one option's value of it.
type Column struct {
	Name      string
	Parameter model.Parameter
	Option    int     // from 1, or 0 if the parameter is not per option
	Value     float64 // NaN if only an axis or a formula gives it

	formula *model.Formula // nil where an axis overrides it
}

// Derived reports whether the column is an expression of others.
func (c Column) Derived() bool { return c.formula != nil }

// Axis is a varied parameter.
type Axis struct {
	Name   string
	Symbol string
	Values []float64
	Log    bool

	columns []int // those that it sets; none for a response's parameter
	span    *span // how it was written, if not as a list
}

// Response is a response with the user's name for it. A parameter that an axis sets is NaN.
type Response struct {
	model.Response
	Label string
}

// Name is the label, or else the type and its parameters.
func (r Response) Name() string {
	if r.Label != "" {
		return r.Label
	}
	if !r.Type.IsSigmoid() {
		return string(r.Type)
	}
	show := func(x float64, p model.Parameter) string {
		if math.IsNaN(x) {
			return p.Symbol
		}
		return format(x)
	}
	return fmt.Sprintf("%s(%s,%s)", r.Type, show(r.Threshold, model.Threshold), show(r.Steepness, model.Steepness))
}

// Typed reports whether the user typed the model.
func (s *Spec) Typed() bool { return s.Model.Name == model.Typed.Name }

// HasResponse reports whether the rates use σ. If not, there is one curve and no χ.
func (s *Spec) HasResponse() bool { return !s.Typed() || s.typed.callsSigma }

// DependsOnTime reports whether a rate names t.
func (s *Spec) DependsOnTime() bool { return s.template.DependsOnTime() }

// HasQuorum reports whether realizations decide.
func (s *Spec) HasQuorum() bool {
	_, has := s.Model.Parameter(model.QuorumShare)
	return has
}

// States names the model's states, as tables do: U, A_1.
func (s *Spec) States() []string { return s.template.States }

// Transitions lists the model's transitions, with every index, sum and definition written out.
func (s *Spec) Transitions() []string { return s.template.Transitions() }

// Points is the number of combinations of the axes' values.
func (s *Spec) Points() int {
	points := 1
	for _, a := range s.Axes {
		points *= len(a.Values)
	}
	return points
}

// Cells is the number of points times the number of responses.
func (s *Spec) Cells() int { return s.Points() * len(s.Responses) }

// AxisColumn names the column of a table that shows an axis.
func (s *Spec) AxisColumn(axis int) string {
	if a := s.Axes[axis]; len(a.columns) > 0 {
		return s.Columns[a.columns[0]].Name
	}
	return s.Axes[axis].Name
}

// Sets reports whether an axis gives the values of a column.
func (s *Spec) Sets(a Axis, column string) bool {
	return slices.ContainsFunc(a.columns, func(c int) bool { return s.Columns[c].Name == column })
}

func (s *Spec) varies(name string) bool {
	return slices.ContainsFunc(s.Axes, func(a Axis) bool { return a.Name == name })
}

// columnsNamed finds one column by its own name, or all of a parameter's.
func (s *Spec) columnsNamed(name string) (columns []int) {
	for i := range s.Columns {
		if c := &s.Columns[i]; c.Name == name || c.Parameter.Name == name {
			columns = append(columns, i)
		}
	}
	return columns
}

func (s *Spec) layout() model.Layout {
	return model.Layout{Parameters: s.Model.Parameters, Options: s.Options, Unused: s.typed.unused, Legacy: s.Engine < 3}
}
