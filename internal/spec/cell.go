package spec

import (
	"math"
	"slices"

	"waggle/internal/model"
)

// Cell is one point with one response.
type Cell struct {
	Index       int
	Coordinates []float64 // by axis
	Response    Response
	Spec        *Spec

	values []float64 // by column
}

// Cell returns a cell. They count from 0; the response changes fastest, then the last axis.
func (s *Spec) Cell(index int) Cell {
	coordinates, point := make([]float64, len(s.Axes)), index/len(s.Responses)
	for i, a := range slices.Backward(s.Axes) {
		coordinates[i], point = a.Values[point%len(a.Values)], point/len(a.Values)
	}
	return s.CellAt(index, coordinates)
}

// CellAt moves a cell to any coordinates, on the axes' grid or not.
func (s *Spec) CellAt(index int, coordinates []float64) Cell {
	c := Cell{
		Index:       index,
		Coordinates: coordinates,
		Response:    s.Responses[index%len(s.Responses)],
		Spec:        s,
		values:      make([]float64, len(s.Columns)),
	}
	for i := range s.Columns {
		c.values[i] = s.Columns[i].Value
	}
	for i, a := range s.Axes {
		for _, column := range a.columns {
			c.values[column] = coordinates[i]
		}
		if c.Response.Type.IsSigmoid() && a.Name == model.Threshold.Name {
			c.Response.Threshold = coordinates[i]
		} else if c.Response.Type.IsSigmoid() && a.Name == model.Steepness.Name {
			c.Response.Steepness = coordinates[i]
		}
	}
	return c
}

// Along is the spec of the line through the cell along one axis, or for −1 of its point alone.
func (c Cell) Along(axis int) *Spec {
	line := *c.Spec
	line.Axes, line.Columns, line.Responses = nil, slices.Clone(line.Columns), slices.Clone(line.Responses)
	if axis >= 0 {
		line.Axes = c.Spec.Axes[axis : axis+1]
	}
	for i := range line.Columns {
		line.Columns[i].Value = c.values[i]
	}
	for curve := range line.Responses {
		line.Responses[curve] = c.Spec.CellAt(curve, c.Coordinates).Response
	}
	return &line
}

// Curve is the index of the cell's response in its spec.
func (c Cell) Curve() int { return c.Index % len(c.Spec.Responses) }

// value looks up a parameter for an option, counted from 0.
func (c Cell) value(name string, option int) float64 {
	column := 0
	for i := range c.Spec.Model.Parameters {
		p := &c.Spec.Model.Parameters[i]
		switch {
		case p.Name == name && p.PerOption:
			return c.values[column+option]
		case p.Name == name:
			return c.values[column]
		case p.PerOption:
			column += c.Spec.Options
		default:
			column++
		}
	}
	panic("the model " + c.Spec.Model.Name + " does not declare " + name)
}

// System is the cell's rates and response.
func (c Cell) System() model.System {
	s := model.System{Options: make([]model.Rates, c.Spec.Options), Response: c.Response.Response}
	option := 0
	value := func(name string) float64 { return c.value(name, option) }
	for ; option < len(s.Options); option++ {
		s.Options[option] = c.Spec.Model.Rates(value)
	}
	return s
}

// Best marks the options of the highest quality.
func (c Cell) Best() []bool {
	top, best := 0.0, make([]bool, c.Spec.Options)
	for i := range best {
		top = max(top, c.value(model.Quality, i))
	}
	for i := range best {
		best[i] = c.value(model.Quality, i) == top
	}
	return best
}

// Values are the cell's parameters, by column. The caller must not change them.
func (c Cell) Values() []float64 { return c.values }

// Size is the number of agents.
func (c Cell) Size() int { return int(c.value(model.SwarmSize, 0)) }

// Start is the number of agents on each option at t = 0. Counts are rounded to the
// nearest agent, or all rounded down if that would need more agents than there are.
func (c Cell) Start() []int {
	size, start := c.value(model.SwarmSize, 0), make([]int, c.Spec.Options)
	for _, roundUp := range [...]float64{0.5, 1e-6} {
		total := 0
		for i := range start {
			start[i] = int(math.Floor(float64(c.value(model.Initial, i)*size) + roundUp))
			total += start[i]
		}
		if total <= int(size) {
			break
		}
	}
	return start
}

// Populations counts the options and the uncommitted.
func (c Cell) Populations() int { return c.Spec.Options + 1 }
