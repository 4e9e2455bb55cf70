package design

import (
	"slices"

	"waggle/internal/model"
	"waggle/internal/spec"
)

// Conditions are those under the spec's "reach", or nil if it has none.
func (c Cell) Conditions() *model.Conditions {
	if len(c.Traits.Reached) == 0 {
		return nil
	}
	conditions := &model.Conditions{Graph: c.ConditionGraph(), StopAtQuorum: c.StopsAtQuorum()}
	for _, name := range c.Traits.Reached {
		conditions.Stops = append(conditions.Stops, slices.Contains(c.Stops, name))
	}
	return conditions
}

// StopsAtQuorum reports whether a realization ends with its decision.
func (c Cell) StopsAtQuorum() bool {
	return c.Until == spec.UntilQuorum || slices.Contains(c.Stops, string(spec.UntilQuorum))
}
