// Package engine says how the versions of Waggle's numbers differ. A sweep keeps the version that it was submitted
// under, because its numbers and warnings must never change. So the code for every earlier one stays, and each place
// that has such code asks for one of these rules by name, never for a version.
package engine

import "slices"

// Version is that of new sweeps. It must rise whenever the numbers that a seed gives change.
const Version = 3

// Rules say how an earlier version differs from the present one, whose rules are the zero value.
type Rules struct {
	// VerbatimNumbers takes a spec's numbers, a start and the times of bins to their last bit, and not as the decimals
	// that they stand for.
	VerbatimNumbers bool
	// VerbatimExpressions does the same for expressions of parameters, and lets only a transition's sides have indexes.
	VerbatimExpressions bool

	// KeyLacksMeasures leaves the way of stopping, the quorum and what is observed out of a key, since there were none.
	KeyLacksMeasures bool
	// KeyLacksNetwork leaves out the unrounded start and the states' names, on which a piece can depend.
	KeyLacksNetwork bool
	// KeepsBatchesWhole hands no work back, which a worker of that version would misread.
	KeepsBatchesWhole bool

	// SettlesSeparately counts every population in t_ss, also one that cannot change, and lets each settle by itself.
	SettlesSeparately bool
	// SkipsProbes takes a steady state on the evidence of the pilots alone.
	SkipsProbes bool
	// TakesAnyAttractor chooses f_best among all states, reachable or not, and does not say how slowly it is approached.
	TakesAnyAttractor bool
	// PlainErrors leaves an error of 0 where all realizations agree.
	PlainErrors bool
	// IgnoresCensoring warns of undecided runs by their share alone, and not by what they would do to t_quorum.
	IgnoresCensoring bool
	// TallyFormat is that in which tallies are stored, or 0 for the newest.
	TallyFormat byte

	lacks []string // warnings
}

// RulesOf gives the rules of a version.
func RulesOf(version int) (r Rules) {
	if version <= 2 {
		r.VerbatimExpressions, r.KeyLacksNetwork, r.TakesAnyAttractor = true, true, true
		r.SkipsProbes, r.IgnoresCensoring = true, true
		r.TallyFormat, r.lacks = 2, []string{"deadlock", "far_from_fixed_point"}
	}
	if version <= 1 {
		r.VerbatimNumbers, r.KeyLacksMeasures, r.KeepsBatchesWhole = true, true, true
		r.SettlesSeparately, r.PlainErrors = true, true
		r.TallyFormat = 1
		r.lacks = append(r.lacks, "bins_too_wide", "changes_mind", "swarm_empty", "start_rounds_to_nobody")
	}
	return r
}

// Gives reports whether a row can have a warning under these rules.
func Gives[Warning ~string](r Rules, w Warning) bool { return !slices.Contains(r.lacks, string(w)) }
