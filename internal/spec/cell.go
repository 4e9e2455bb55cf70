package spec

import (
	"math"
	"slices"

	"waggle/internal/expr"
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
	s.derive(c.values)
	return c
}

// Resized is the cell with another number of agents.
func (c Cell) Resized(size int) Cell {
	c.values = slices.Clone(c.values)
	column := c.Spec.columnsNamed(model.SwarmSize)[0]
	c.values[column] = float64(size)
	c.Spec.derive(c.values)
	c.values[column] = float64(size) // also if a formula gives it
	return c
}

// Along is the spec of the line through the cell along one axis, or for −1 of its point alone.
func (c Cell) Along(axis int) *Spec {
	line := *c.Spec
	line.Axes = nil
	line.Columns = slices.Clone(line.Columns)
	line.Responses = slices.Clone(line.Responses)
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

// System is the rates and response of a cell of a built-in model.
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
	top, best := math.Inf(-1), make([]bool, c.Spec.Options)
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
func (c Cell) Size() int { return int(math.Round(c.value(model.SwarmSize, 0))) }

// Start is the number of agents on each option of a built-in model at t = 0. Counts are rounded to the
// nearest agent, or all rounded down if that would need more agents than there are.
func (c Cell) Start() []int {
	size, start := float64(c.Size()), make([]int, c.Spec.Options)
	for _, roundUp := range [...]float64{0.5, 1e-6} {
		total := 0
		for i := range start {
			asked := float64(c.value(model.Initial, i) * size)
			if c.Spec.Engine > 1 {
				asked = expr.Tidy(asked, 0) // 0.145·100 is a half, which goes up
			}
			start[i] = int(math.Floor(asked + roundUp))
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

// Network is the cell's swarm.
func (c Cell) Network() *model.Network {
	if c.Spec.Typed() {
		return c.Spec.template.Network(c.values, c.Response.Response)
	}
	network := model.FourRateNetwork(c.System(), c.Size(), c.Start())
	size := c.value(model.SwarmSize, 0)
	network.Unrounded[0] = size
	for option := range c.Spec.Options {
		network.Unrounded[option+1] = float64(c.value(model.Initial, option) * size)
		network.Unrounded[0] = max(0, network.Unrounded[0]-network.Unrounded[option+1])
	}
	return network
}

// StartRoundsToNobody reports whether a state is asked to start with some agents, and gets none.
func (c Cell) StartRoundsToNobody() bool {
	if c.Spec.Typed() {
		return c.Spec.template.RoundsToNobody(c.values)
	}
	for option, count := range c.Start() {
		if count == 0 && c.value(model.Initial, option) > 0 {
			return true
		}
	}
	return false
}

// Quorum is the condition on which the cell's realizations decide, or nil if the spec has none.
func (c Cell) Quorum() *model.Quorum {
	if !c.Spec.HasQuorum() {
		return nil
	}
	quorum := &model.Quorum{Agents: make([]int, c.Spec.Options), After: c.value(model.QuorumAfter, 0)}
	for option := range quorum.Agents {
		quorum.Agents[option] = model.QuorumAgents(c.value(model.QuorumShare, option), c.Size())
	}
	return quorum
}

// Observed has an output for each of the spec's Observed, with the variables of the network's rates. It is nil
// if nothing is observed.
func (c Cell) Observed() *expr.Graph {
	if len(c.Spec.Observed) == 0 {
		return nil
	}
	return c.Spec.template.Observed(c.values, c.Response.Response)
}
