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

	// The rest says where the cell stands in its sweep. No result depends on it.
	Index       int
	Point       int
	Curve       int       // the place of its response among those of its point
	Coordinates []float64 // by axis
	axes        []spec.Axis
}

// Cell returns a cell. They count from 0.
func (s *Sweep) Cell(index int) Cell {
	coordinates, point := make([]float64, len(s.Axes)), index/len(s.Responses)
	for i, a := range slices.Backward(s.Axes) {
		coordinates[i], point = a.Values[point%len(a.Values)], point/len(a.Values)
	}
	return s.CellAt(index, coordinates)
}

// CellAt moves a cell to any coordinates, on the axes' grid or not.
func (s *Sweep) CellAt(index int, coordinates []float64) Cell {
	c := Cell{
		Run: s.Run, Traits: s.Traits,
		Index: index, Point: index / len(s.Responses), Curve: index % len(s.Responses),
		Coordinates: coordinates, axes: s.Axes,
	}
	c.Response = s.Responses[c.Curve]
	values := make([]float64, len(s.Columns))
	for i := range s.Columns {
		values[i] = s.Columns[i].Value
	}
	for i, a := range s.Axes {
		for _, column := range a.Columns {
			values[column] = coordinates[i]
		}
		if c.Response.Type.IsSigmoid() && a.Name == model.Threshold.Name {
			c.Response.Threshold = coordinates[i]
		} else if c.Response.Type.IsSigmoid() && a.Name == model.Steepness.Name {
			c.Response.Steepness = coordinates[i]
		}
	}
	c.Swarm = s.family.Swarm(values, c.Response.Response)
	c.Space = s.asked.SpaceOf(c.Swarm)
	return c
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
	for i, a := range c.axes {
		switch a.Name {
		case model.Threshold.Name:
			threshold = c.Coordinates[i]
		case model.Steepness.Name:
			steepness = c.Coordinates[i]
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
