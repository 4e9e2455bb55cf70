package sweep

import (
	"cmp"
	"iter"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/spec"
)

// Total is the sum of a cell's finished pieces.
type Total struct {
	tally      measure.Tally
	exact      *exactResult // in place of the tally
	attractors *measure.Attractors
}

// Add includes a piece. Its histogram is not needed.
func (t *Total) Add(p Piece) (err error) {
	t.attractors = cmp.Or(t.attractors, p.Attractors)
	if isExact(p.Tally) {
		t.exact, err = decodeExact(p.Tally)
		return err
	}
	tally, err := measure.DecodeTally(p.Tally)
	if err != nil {
		return err
	}
	return t.tally.Add(tally)
}

// Result is the measures of a cell.
type Result struct {
	Cell design.Cell
	measure.Summary
}

// Results yields results in the order of the cells, and stops after an error.
type Results = iter.Seq2[Result, error]

// Summarize gives the results of a point from its totals, one for each response.
func Summarize(s *design.Sweep, point int, totals []Total, rule measure.Rule) []Result {
	results, summaries := make([]Result, len(totals)), make([]measure.Summary, len(totals))
	for i := range totals {
		results[i].Cell = s.Cell(point*len(totals) + i)
		summaries[i] = totals[i].summarize(results[i].Cell, rule)
	}
	if HasPsi(s, rule) && s.HasResponse {
		measure.Compare(summaries, rule)
	}
	for i := range results {
		r := &results[i]
		r.Summary = summaries[i]
		r.Warn(measure.RulesOf(s.Engine).Gives(measure.StartRoundsToNobody) && r.Cell.StartRoundsToNobody(),
			measure.StartRoundsToNobody)
		r.Warn(r.missesPrecision(), measure.PrecisionNotReached)
	}
	return results
}

// HasPsi reports whether a spec gives ψ under a rule.
func HasPsi(s *design.Sweep, rule measure.Rule) bool {
	if rule == measure.Quorum {
		return s.HasQuorum
	}
	return s.Method == spec.Simulation && s.Until != spec.UntilQuorum
}

func (t *Total) summarize(c design.Cell, rule measure.Rule) measure.Summary {
	reading := measure.Reading{
		Settings:    c.Settings(),
		Rules:       measure.RulesOf(c.Engine),
		Rule:        rule,
		Network:     c.Network,
		Options:     c.Options,
		Observables: len(c.Traits.Observed),
	}
	if quorum := c.Quorum(); quorum != nil {
		reading.QuorumAfter = quorum.After
	}
	if t.attractors != nil {
		reading.Attractors = *t.attractors
	} else if t.tally.Count() > 0 { // a later piece finished before the first
		reading.Attractors = *attractorsOf(c)
	}
	if t.exact != nil {
		return t.exact.summarize(reading, c.Traits.HasQuorum)
	}
	return t.tally.Summarize(reading)
}
