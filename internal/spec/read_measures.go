package spec

import (
	"slices"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/measure"
	"waggle/internal/model"
)

func (s *Spec) readMethod(root node) {
	s.Method = Simulation
	n := root.key("method")
	if !n.given() || n.choice([]string{string(Simulation), string(Exact)}) != 1 {
		return
	}
	s.Method = Exact
	if s.space != nil {
		n.fault(`"exact" solves a well-mixed swarm; remove "space" to get that answer, or "method" to simulate the space`)
	}
	if s.template == nil {
		return
	}
	if s.template.DependsOnTime() {
		n.fault(`"exact" needs rates that do not depend on t; remove it, to simulate this model`)
	}
	for i, name := range s.Observed {
		if s.template.ObservesTime(i) {
			root.key("observe").key(name).fault(`uses t, but "exact" gives the state as t → ∞; remove one of the two`)
		}
	}
}

// forgetRun drops the settings that only a simulation has. A spec may hold them, so that one key turns it from
// simulated to solved and back. t_max and bin_width stay, because they give the times of the time course.
func (s *Spec) forgetRun() {
	s.Realizations = 1
	s.Plateau, s.Band = plateau.Default, band.Default
	s.Seed, s.seedDrawn = 0, false
	if s.Precision = nil; s.Until != UntilReached { // which changes the answer
		s.Until = UntilTMax
	}
}

func (s *Spec) readUntil(n node) {
	s.Until = UntilTMax
	if !n.given() || s.readStops(n) {
		return
	}
	if chosen := n.choice(untilWords); chosen >= 0 {
		s.Until = Until(untilWords[chosen])
	}
	if s.Until == UntilSettled && s.space != nil {
		s.Notes = append(s.Notes, `In space, counts that have settled do not show that a swarm has, so with `+
			`"until": "settled" every realization still runs to t_max.`)
	} else if s.Until == UntilSettled && s.noOptions {
		s.Notes = append(s.Notes, `"until": "settled" waits for an option to win, so with no options every realization `+
			`still runs to t_max. To stop sooner, name a condition under "reach".`)
	}
	if s.Until == UntilQuorum && !s.hasQuorum() && s.Columns != nil {
		n.fault("%s", s.whyNoQuorum())
	}
}

var relativeError = model.Parameter{Min: 1e-9, Max: 1}

func (s *Spec) readPrecision(n node) {
	if !n.given() {
		return
	}
	traits, columns := s.Traits(), measure.PrecisionColumns(s.Observed, s.Reached...)
	if s.Columns == nil { // the parameters could not be read, so it may have options and a quorum
		traits.Options, traits.HasQuorum = model.MaxOptions, true
	} else if s.mayObserveStates && s.template == nil { // and so its measures are not known
		return
	}
	var names []string
	for _, c := range columns {
		names = append(names, c.Name)
	}
	for _, name := range n.keys(names, nil) {
		switch asked, whyNot := n.key(name), columns[slices.Index(names, name)].WhyNoPrecision(traits); {
		case !asked.given():
		case whyNot != "":
			asked.useless("%s", whyNot)
		default:
			s.Precision = append(s.Precision, Precision{Measure: name, Error: asked.number(relativeError)})
		}
	}
	if isEmpty := n.is(jsondoc.Object) && len(n.givenKeys()) == 0; isEmpty && s.noOptions {
		n.fault(`must name a measure, as in {%q: 0.01}`, traits.MainMeasure(measure.Fluctuation, 1))
	} else if isEmpty {
		n.key("chi").fault(`is required, or another measure, as in {"chi": 0.01}`)
	}
}
