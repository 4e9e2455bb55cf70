package sweep

import (
	"crypto/sha256"
	"math"
	"slices"

	"waggle/internal/meanfield"
	"waggle/internal/measure"
	"waggle/internal/model"
	"waggle/internal/ssa"
)

// Cell is one point with one response.
type Cell struct {
	Index       int
	Coordinates []float64 // by axis
	Response    Response

	spec   *Spec
	values []float64 // by column
}

// Cell returns a cell. They count from 0; the response changes fastest, then the last axis.
func (s *Spec) Cell(index int) Cell {
	coordinates, point := make([]float64, len(s.Axes)), index/len(s.Responses)
	for i, a := range slices.Backward(s.Axes) {
		coordinates[i], point = a.Values[point%len(a.Values)], point/len(a.Values)
	}
	return s.cellAt(index, coordinates)
}

// cellAt moves a cell to any coordinates, on the axes' grid or not.
func (s *Spec) cellAt(index int, coordinates []float64) Cell {
	c := Cell{index, coordinates, s.Responses[index%len(s.Responses)], s, make([]float64, len(s.Columns))}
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
	line := *c.spec
	line.Axes, line.Columns, line.Responses = nil, slices.Clone(line.Columns), slices.Clone(line.Responses)
	if axis >= 0 {
		line.Axes = c.spec.Axes[axis : axis+1]
	}
	for i := range line.Columns {
		line.Columns[i].Value = c.values[i]
	}
	for curve := range line.Responses {
		line.Responses[curve] = c.spec.cellAt(curve, c.Coordinates).Response
	}
	return &line
}

// Curve is the index of the cell's response in its spec.
func (c Cell) Curve() int { return c.Index % len(c.spec.Responses) }

// value looks up a parameter for an option, counted from 0.
func (c Cell) value(name string, option int) float64 {
	column := 0
	for i := range c.spec.Model.Parameters {
		p := &c.spec.Model.Parameters[i]
		switch {
		case p.Name == name && p.PerOption:
			return c.values[column+option]
		case p.Name == name:
			return c.values[column]
		case p.PerOption:
			column += c.spec.Options
		default:
			column++
		}
	}
	panic("the model " + c.spec.Model.Name + " does not declare " + name)
}

// System is the cell's rates and response.
func (c Cell) System() model.System {
	s := model.System{Options: make([]model.Rates, c.spec.Options), Response: c.Response.Response}
	option := 0
	value := func(name string) float64 { return c.value(name, option) }
	for ; option < len(s.Options); option++ {
		s.Options[option] = c.spec.Model.Rates(value)
	}
	return s
}

// Process is what the simulator runs. Initial counts are rounded to the nearest
// agent, or all rounded down if that would need more agents than there are.
func (c Cell) Process() ssa.Process {
	size := c.value(model.SwarmSize, 0)
	p := ssa.Process{System: c.System(), Size: int(size), Start: make([]int, c.spec.Options), BinWidth: c.spec.settings().BinWidth()}
	for _, roundUp := range [...]float64{0.5, 1e-6} {
		total := 0
		for i := range p.Start {
			p.Start[i] = int(math.Floor(float64(c.value(model.Initial, i)*size) + roundUp))
			total += p.Start[i]
		}
		if total <= p.Size {
			break
		}
	}
	return p
}

// Best marks the options of the highest quality.
func (c Cell) Best() []bool {
	top, best := 0.0, make([]bool, c.spec.Options)
	for i := range best {
		top = max(top, c.value(model.Quality, i))
	}
	for i := range best {
		best[i] = c.value(model.Quality, i) == top
	}
	return best
}

// Key is equal exactly for cells whose tallies are equal, in any sweep.
func (c Cell) Key() []byte {
	process, settings := c.Process().Key(c.spec.Seed), c.spec.settings()
	key := model.AppendNumbers(process[:], EngineVersion, settings.Duration, float64(settings.Bins), float64(settings.PlateauBins), settings.Band)
	for option, isBest := range c.Best() {
		if isBest {
			key = append(key, byte(option))
		}
	}
	sum := sha256.Sum256(key)
	return sum[:]
}

// coveredOptions is the most options whose fixed points a thorough search is known to cover.
const coveredOptions = 5

func (c Cell) attractors() *measure.Attractors {
	effort := meanfield.Thorough
	if c.spec.Options > coveredOptions {
		effort = meanfield.Quick
	}
	set := meanfield.FixedPoints(c.System(), effort)
	return &measure.Attractors{Fractions: set.LeadingFractions(c.Best()), Incomplete: set.Gap != ""}
}
