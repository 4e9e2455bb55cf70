package design

import (
	"slices"
	"sync"

	"waggle/internal/spec"
)

// Choice is the length that pilot runs gave a point.
type Choice struct {
	Cell int // the point's first
	spec.Length
}

// choices are all of a sweep that changes after it is read. A point's is made once, and is the same whoever makes it.
type choices struct {
	mutex  sync.RWMutex
	byCell map[int]spec.Length
}

// Learn gives some points their lengths. It is safe while other goroutines use the sweep.
func (s *Sweep) Learn(made ...Choice) {
	s.choices.mutex.Lock()
	defer s.choices.mutex.Unlock()
	for _, choice := range made {
		s.choices.byCell[choice.Cell] = choice.Length
	}
}

// Choices counts the points whose length has been learnt, and those that still wait for theirs.
func (s *Sweep) Choices() (learnt, open int) {
	for _, v := range s.Variants {
		if v.HasAuto() {
			open += s.Points()
		}
	}
	s.choices.mutex.RLock()
	defer s.choices.mutex.RUnlock()
	return len(s.choices.byCell), open - len(s.choices.byCell)
}

// HasAuto reports whether pilot runs choose the length of the variant's points.
func (v Variant) HasAuto() bool { return v.forms[0].HasAuto() }

// LengthVaries reports whether t_max or bin_width may differ between cells. They are then columns.
func (s *Sweep) LengthVaries() bool {
	return slices.ContainsFunc(s.Variants, func(v Variant) bool {
		return v.forms[0].LengthVaries() && v.forms[0].Method != spec.Exact
	})
}

// setLength gives a cell the length that its expressions and its pilots give, as far as that is known.
func (s *Sweep) setLength(c *Cell) {
	if c.Length = c.form.LengthOf(c.Swarm, c.Length); !c.HasAuto() {
		return
	}
	s.choices.mutex.RLock()
	defer s.choices.mutex.RUnlock()
	if chosen, made := s.choices.byCell[c.Index-c.Curve]; made {
		c.Length = chosen
	} else {
		c.AwaitsLength = true
	}
}

// WithLength is the cell as it would be run with a length.
func (c Cell) WithLength(l spec.Length) Cell {
	c.Length, c.AwaitsLength = l, false
	return c
}

// CheckLength returns spec.Faults if the cell awaits its length, and so has no realizations yet.
func (c Cell) CheckLength() error {
	if !c.AwaitsLength {
		return nil
	}
	return spec.Refuse("", "pilot runs have not chosen the run length of cell %d; ask again once its row has a t_max, or "+
		"run the sweep again if it has ended", c.Index)
}

const autoNote = `The run length is still to be chosen for each point, by pilot runs. The cost rests on a few short ones.`

// DryRunNotes are the Notes, and what else a user should know before the sweep is run.
func (s *Sweep) DryRunNotes() []string {
	if _, open := s.Choices(); open > 0 {
		return append(slices.Clip(s.Notes), autoNote)
	}
	return s.Notes
}
