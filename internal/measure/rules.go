package measure

import "slices"

// Rules say how an earlier engine differs from the present one, whose rules are the zero value. A stored sweep keeps
// the rules of its engine, because its numbers and warnings must never change.
type Rules struct {
	// SettlesSeparately counts every population in t_ss, also one that cannot change, and lets each settle by itself.
	SettlesSeparately bool
	// SkipsProbes takes a steady state on the evidence of the pilots alone.
	SkipsProbes bool

	// plainErrors leaves an error of 0 where all realizations agree.
	plainErrors bool
	// ignoresCensoring warns of undecided runs by their share alone, and not by what they would do to t_quorum.
	ignoresCensoring bool
	lacks            []Warning
	format           format // of the stored tallies, or 0 for the newest
}

// RulesOf gives the rules of a sweep's engine_version.
func RulesOf(engine int) Rules {
	switch engine {
	case 1:
		return Rules{
			SettlesSeparately: true, plainErrors: true, ignoresCensoring: true, format: plateauFormat,
			lacks: []Warning{Deadlock, FarFromFixedPoint, BinsTooWide, ChangesMind, SwarmEmpty, StartRoundsToNobody},
		}
	case 2:
		return Rules{
			SkipsProbes: true, ignoresCensoring: true, format: layoutFormat,
			lacks: []Warning{Deadlock, FarFromFixedPoint},
		}
	}
	return Rules{}
}

// Gives reports whether a row can have a warning under these rules.
func (r Rules) Gives(w Warning) bool { return !slices.Contains(r.lacks, w) }
