package plot

import (
	"cmp"
	"slices"

	"waggle/internal/chart"
	"waggle/internal/design"
	"waggle/internal/measure"
)

// A model with no options and no "observe" has no one main measure, so by default its figure shows every state. The
// states are the curves if nothing else is. Otherwise each state has panels of its own.

// observedStates names the states whose fractions are columns of the results.
func observedStates(s *design.Sweep) []string {
	ofStates := slices.DeleteFunc(slices.Clone(s.AllTraits()), func(t measure.Traits) bool { return !t.ObservesStates })
	return measure.Union(ofStates...).Observed
}

// findStates puts all the states in place of the measure, if that is one of several.
func (p *resultsPlot) findStates() error {
	names := observedStates(p.spec)
	if len(names) < 2 || !slices.Contains(names, p.measure.name) {
		return nil
	}
	for _, name := range names {
		state, err := p.findColumn("y", name)
		if err != nil {
			return err
		}
		p.states = append(p.states, state)
	}
	p.options.Scale = cmp.Or(p.options.Scale, linearScale) // one rare state must not flatten the others
	return nil
}

// arrangeStates turns each layer's one series into a series for each state, or else each layer into a layer for each.
func (p *resultsPlot) arrangeStates(mayBeCurves bool) {
	a := &p.curves
	areCurves, most := mayBeCurves && len(a.series) == 1, len(optionColours)
	if !areCurves {
		most = max(1, maxPanels/(len(a.titles)*len(p.views)))
	}
	if len(p.states) > most {
		p.figure.AddNote("The first %d of %d states are shown; %s picks any one.",
			most, len(p.states), p.options.measureOption(p.spec))
		p.states = p.states[:most]
	}
	for curve, slots := range a.slots {
		a.slots[curve] = nil
		for _, at := range slots {
			for state := range p.states {
				own := slot{layer: at.layer*len(p.states) + state, series: at.series, state: state}
				if areCurves {
					own.layer, own.series = at.layer, state
				}
				a.slots[curve] = append(a.slots[curve], own)
			}
		}
	}
	if p.statesAreCurves = areCurves; areCurves {
		a.series = nil
		for i, state := range p.states { // in the colours of a time course
			style := chart.CurveStyle(populationStyle(i+1).Colour, i)
			a.series = append(a.series, chart.Series{Label: stateLabel(state.name), Style: style})
		}
		return
	}
	var titles []string
	for _, title := range a.titles {
		for _, state := range p.states {
			titles = append(titles, joinTitle(stateLabel(state.name), title))
		}
	}
	a.titles = titles
}

// measureIn is the column that is drawn in a slot.
func (p *resultsPlot) measureIn(at slot) column {
	if p.states != nil {
		return p.states[at.state]
	}
	return p.measure
}

// valueAxis shows what is measured, up the figure or on its colour bar.
func (p *resultsPlot) valueAxis() chart.Axis {
	if p.states != nil {
		return chart.Axis{Label: "mean fraction of the swarm"}
	}
	return p.measureAxis(p.measure.name)
}
