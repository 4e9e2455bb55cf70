// Package spec reads the user's JSON into a checked Study, and writes it back.
//
// An axis is a varied parameter. A column is one number of a model: a parameter, or one option's value of it. A formula
// is a parameter's value that is an expression of others. Package design turns a spec into its cells.
package spec

import (
	"fmt"
	"math"
	"slices"

	"waggle/internal/engine"
	"waggle/internal/expr"
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/space"
)

// Spec is one model with one number of options, checked, and with every default filled in.
type Spec struct {
	Name      string
	Model     model.Model // with the parameters that the spec adds
	Options   int         // in a model with none, how far its indexes run, or 0
	Columns   []Column
	Axes      []Axis     // the first changes slowest
	Responses []Response // the linear one first
	Observed  []string   // the names of the observed expressions
	Reached   []string   // the names of the conditions
	Run
	// Notes say where the spec is not taken as it stands, in sentences for people.
	Notes []string
	// Graphs are the user's own, each once.
	Graphs []*Graph

	space    *setting // nil for a well-mixed swarm
	template *model.Template
	formulas *expr.Graph // gives every column from those that are numbers; nil if all are
	typed    asTyped
	length   lengthFormulas

	origin           *origin // nil if the spec is the whole of its text
	countsOptions    bool
	noOptions        bool // the swarm chooses nothing
	mayObserveStates bool // it has no options, or will have none once read without other variants' qualities
	observesStates   bool // Observed is the default of such a model
	randomStart      bool
	seedDrawn        bool
	unrounded        *Study // as engine 1 reads it, if that differs
}

// Run is how a cell is computed.
type Run struct {
	Engine       int
	Method       Method
	Until        Until
	Stops        []string // with UntilReached, the conditions that end a run, and perhaps "quorum"
	Realizations int      // 1 for the exact method
	// Length has the default in the place of an expression or of "auto". A design.Cell has its own values there.
	Length
	AutoTMax, AutoBinWidth bool
	Plateau                float64
	Band                   float64
	Seed                   uint64
	Precision              []Precision
}

// Rules are those of the engine version.
func (r Run) Rules() engine.Rules { return engine.RulesOf(r.Engine) }

// Traits say which measures the spec's cells have.
func (s *Spec) Traits() measure.Traits {
	options := s.Options
	if s.noOptions {
		options = 0
	}
	return measure.Traits{
		Options: options, Observed: s.Observed, ObservesStates: s.observesStates, Reached: s.Reached,
		Simulated: s.Method == Simulation, HasPlateau: s.Until != UntilQuorum && s.Until != UntilReached,
		HasQuorum:   s.hasQuorum(),
		HasResponse: s.hasResponse(), DependsOnTime: s.template != nil && s.template.DependsOnTime(),
		HasDetail: s.isTyped() || s.space != nil, InSpace: s.space != nil, Own: s.ownColumns(),
	}
}

// Family is the spec's model, which lacks only the values of its columns.
func (s *Spec) Family() *model.Family {
	return &model.Family{
		Model: s.Model, Options: s.Options, Template: s.template, Formulas: s.formulas,
		VerbatimStart: s.Rules().VerbatimNumbers, RandomStart: s.randomStart,
	}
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
	Name    string
	Symbol  string
	Values  []float64
	Log     bool
	Columns []int // those that it sets; none for a response's parameter
	// Listed is nil except in the axis that is a list of points. Its Values are then 0, 1, 2, …, and each of these has
	// a value for every point.
	Listed []Axis

	parameter model.Parameter
	span      *span // how it was written, if not as a list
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

// isTyped reports whether the user typed the model.
func (s *Spec) isTyped() bool { return s.Model.Name == model.Typed.Name }

// hasResponse reports whether the rates use σ. If not, there is one curve and no χ.
func (s *Spec) hasResponse() bool { return !s.isTyped() || s.typed.callsSigma }

// hasQuorum reports whether realizations decide.
func (s *Spec) hasQuorum() bool {
	_, has := s.Model.Parameter(model.QuorumShare)
	return has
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
	return model.Layout{
		Parameters: s.Model.Parameters, Options: s.Options, Unused: s.typed.unused, Legacy: s.Rules().VerbatimExpressions,
		NoOptions: s.noOptions, InSpace: s.space != nil, OnFloor: s.space != nil && s.space.Type == space.Arena,
	}
}
