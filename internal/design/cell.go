package design

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/space"
	"waggle/internal/spec"
)

// Cell is one model with all its numbers, and the settings under which it is run.
type Cell struct {
	model.Swarm
	Space *space.Space // nil for a well-mixed swarm
	spec.Run
	Traits   measure.Traits
	Response spec.Response
	// AwaitsLength says that pilots have yet to choose t_max or bin_width, so that the cell cannot be run.
	AwaitsLength bool

	// The rest says where the cell stands in its sweep. No result depends on it.
	Index       int
	Variant     int
	Point       int       // the same in every variant
	Curve       int       // the place of its response among those of its point
	Coordinates []float64 // by axis
	Varied      []float64 // by Sweep.Varied
	label       string    // of its variant
	axes        []spec.Axis
	varied      []spec.Axis
	form        *form
}

// Cell returns a cell. They count from 0.
func (s *Sweep) Cell(index int) Cell {
	_, point, _ := s.locate(index)
	coordinates := make([]float64, len(s.Axes))
	for i, a := range slices.Backward(s.Axes) {
		coordinates[i], point = a.Values[point%len(a.Values)], point/len(a.Values)
	}
	return s.CellAt(index, coordinates)
}

// CellAt moves a cell to other coordinates. On an axis that IsContinuous they need not be among its values.
func (s *Sweep) CellAt(index int, coordinates []float64) Cell {
	c := Cell{Index: index, Coordinates: coordinates, Varied: s.variedAt(coordinates), axes: s.Axes, varied: s.varied}
	c.Variant, c.Point, c.Curve = s.locate(index)
	v := &s.Variants[c.Variant]
	c.label, c.form, c.Response = v.Label, s.formAt(v, c.Varied), v.Responses[c.Curve]
	c.Run, c.Traits = s.runOf(c.form), c.form.traits
	values := make([]float64, len(c.form.Columns))
	for i := range values {
		values[i] = c.form.Columns[i].Value
	}
	for i, x := range c.Varied {
		for _, column := range c.form.sets[i] {
			values[column] = x
		}
		if c.Response.Type.IsSigmoid() && s.varied[i].Name == model.Threshold.Name {
			c.Response.Threshold = x
		} else if c.Response.Type.IsSigmoid() && s.varied[i].Name == model.Steepness.Name {
			c.Response.Steepness = x
		}
	}
	c.Swarm = c.form.family.Swarm(values, c.Response.Response)
	c.Space = c.form.SpaceOf(c.Swarm)
	s.setLength(&c)
	return c
}

// variedAt gives the value of each varied parameter.
func (s *Sweep) variedAt(coordinates []float64) []float64 {
	values := append(make([]float64, 0, len(s.varied)), s.held[:s.heldBefore]...)
	for i, a := range s.Axes {
		if a.Listed == nil {
			values = append(values, coordinates[i])
		}
		for _, listed := range a.Listed {
			values = append(values, listed.Values[int(coordinates[i])])
		}
	}
	if s.held != nil {
		values = append(values, s.held[len(values):]...)
	}
	return values
}

func (s *Sweep) formAt(v *Variant, varied []float64) *form {
	if len(v.forms) == 1 {
		return v.forms[0]
	}
	options := varied[slices.IndexFunc(s.varied, func(a spec.Axis) bool { return a.Name == spec.OptionsName })]
	return v.forms[slices.IndexFunc(v.forms, func(f *form) bool { return float64(f.Options) == options })]
}

// Parameters gives a cell's value in each of the sweep's Columns, or NaN where it has none. An axis that its variant
// has no use for still shows, so that a row can be matched to its point.
func (s *Sweep) Parameters(c Cell) []float64 {
	values := slices.Repeat([]float64{math.NaN()}, len(s.Columns))
	for i, a := range s.varied {
		for _, column := range a.Columns {
			if c.form.sets[i] == nil && s.Columns[column].Option <= c.Options {
				values[column] = c.Varied[i]
			}
		}
	}
	if s.countsOptions() {
		values[s.columnNamed(spec.OptionsName)] = float64(c.Options)
	}
	for i, x := range c.Values() {
		values[c.form.places[i]] = x
	}
	return values
}

// Settings say how the cell's realizations are cut up and judged.
func (c Cell) Settings() measure.Settings {
	return measure.NewSettings(c.TMax, c.BinWidth, c.Plateau, c.Band)
}

// Shape is the threshold and the steepness that a table shows for the cell, or NaN. One that is varied shows for
// every response, so that a baseline can be matched to its point.
func (c Cell) Shape() (threshold, steepness float64) {
	threshold, steepness = math.NaN(), math.NaN()
	if c.Response.Type.IsSigmoid() {
		threshold, steepness = c.Response.Threshold, c.Response.Steepness
	}
	for i, a := range c.varied {
		switch a.Name {
		case model.Threshold.Name:
			threshold = c.Varied[i]
		case model.Steepness.Name:
			steepness = c.Varied[i]
		}
	}
	return threshold, steepness
}

// Describe says which cell this is, such as "sigmoid(0.3,500), λ = 0.2".
func (c Cell) Describe() string {
	parts := c.describeAxes()
	if c.Traits.HasResponse {
		parts = append([]string{c.Response.Name()}, parts...)
	}
	if c.label != "" {
		parts = append([]string{c.label}, parts...)
	}
	return strings.Join(parts, ", ")
}

// Name is the cell's number with its description, such as "cell 3 (linear, λ = 0.2)".
func (c Cell) Name() string {
	if description := c.Describe(); description != "" {
		return fmt.Sprintf("cell %d (%s)", c.Index, description)
	}
	return fmt.Sprint("cell ", c.Index)
}

func (c Cell) describeAxes() (parts []string) {
	for i, a := range c.axes {
		parts = append(parts, a.Describe(c.Coordinates[i]))
	}
	return parts
}

// StartsUncommitted reports whether no agent is on an option at the start.
func (c Cell) StartsUncommitted() bool {
	network := c.Network()
	return !slices.ContainsFunc(slices.Concat(network.Committed...), func(state int) bool {
		return network.MostAtStart()[state] > 0
	})
}
