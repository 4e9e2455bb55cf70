package model

import "waggle/internal/expr"

// A range such as sum(m in 1..G, x) has as many terms as a cell's parameters give it, so it is written out, and can be
// found faulty, only for a cell.

// HasRanges reports whether CheckRanges has anything to check in the model.
func (t *Template) HasRanges() bool { return t.ranges.Defers() }

// RangeWork is the operations that the ranges of all the family's swarms have taken so far.
func (f *Family) RangeWork() (operations int) {
	for _, g := range []*expr.Graph{f.Formulas, f.Template.ranges, f.Template.startGraph, f.Template.rateGraph} {
		operations += g.UnrollingWork()
	}
	return operations
}

// CheckRanges returns the first range or binomial coefficient that cannot be written out with the swarm's parameters:
// in its formulas, in its model, or in graphs from ExpandSettings.
func (s Swarm) CheckRanges(settings ...*expr.Graph) (fault Fault, found bool) {
	for _, g := range append([]*expr.Graph{s.Formulas}, settings...) {
		if _, fault := g.Unroll(0, s.values); fault != nil {
			return placeFault(*fault), true
		}
	}
	if _, fault := s.Template.ranges.Unroll(s.Template.firstColumn(), s.values); fault != nil {
		return placeFault(*fault), true
	}
	return Fault{}, false
}
