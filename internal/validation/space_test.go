package validation

import (
	"slices"
	"testing"
)

func TestSmallGraphsMatchTheirMasterEquations(t *testing.T) {
	assertAgree(t, must(SpaceExact(t.Context(), 4000)), 200)
}

func TestGraphsAndArenasMatchAnIndependentSimulator(t *testing.T) {
	assertAgree(t, must(SpaceSimulated(t.Context(), 800)), 64)
}

func TestASwarmThatHearsEveryoneIsWellMixed(t *testing.T) {
	// Some spreads come from rare runs, which a small sample lacks. cmd/validate compares them too.
	isSpread := func(c Comparison) bool { return c.Measure == "sd" }
	assertAgree(t, slices.DeleteFunc(must(EveryoneHeard(t.Context(), CompleteGraph, 1000)), isSpread), 100)
	assertAgree(t, slices.DeleteFunc(must(EveryoneHeard(t.Context(), AllInRange, 300)), isSpread), 100)
}

func TestSpaceMatchesItsClosedForms(t *testing.T) {
	assertAgree(t, must(SpaceClosedForms(t.Context(), 3000)), 4)
}

func TestMotionlessKilobotsMatchTheirSimulations(t *testing.T) {
	assertAgree(t, must(Kilobots(t.Context(), 100)), 10)
}
