package measure

import (
	"math"
	"slices"
	"strings"
)

// The warnings that only a ratio has. Beside them, a row gets reference_X if its reference row has a warning X that
// bears on the measure.
const (
	NoReference       Warning = "no_reference"
	RatioErrorIsBound Warning = "ratio_error_is_bound"

	referencePrefix = "reference_"
)

var (
	ofPlateau  = []Warning{TMaxTooShort, ChangesMind}
	ofSettling = []Warning{TMaxTooShort, ChangesMind, Switching, BinsTooWide, SwarmEmpty, Deadlock}
	ofFBest    = []Warning{FarFromFixedPoint, FixedPointsIncomplete, SeveralBestFixedPoints}
	ofQuorum   = []Warning{Undecided, NoSpread}
	ofBaseline = []Warning{
		BaselineTMaxTooShort, BaselineBinsTooWide, BaselineChangesMind, BaselineSwarmEmpty, BaselineDeadlock,
		BaselineFarFromFixedPoint, BaselineUndecided,
	}
)

// doubts lists the warnings that cast doubt on a measure that has a value.
func (c Column) doubts(rule Rule) []Warning {
	ofPsi := slices.Concat(ofFBest, ofSettling)
	if rule == Quorum {
		ofPsi = append(slices.Clone(ofFBest), Undecided)
	}
	switch name := c.entry.name; {
	case c.entry.each == perObserved:
		return append([]Warning{NoSpread}, ofPlateau...)
	case c.entry.each == perCondition && name == shareReaching.name:
		return []Warning{Undecided}
	case c.entry.each == perCondition:
		return ofQuorum
	case name == "f_best":
		return ofFBest
	case name == "t_ss":
		return ofSettling
	case name == "psi":
		return ofPsi
	case name == "chi":
		return append(ofPsi, ofBaseline...)
	case name == "t_quorum":
		return ofQuorum
	case name == "p_correct", name == "p_quorum_", name == "p_decided":
		return []Warning{Undecided}
	case name == "p_best", name == "p_lead_", name == "f_best_sim":
		return ofPlateau
	}
	return nil
}

// Inherited lists the warnings that a ratio of the column gets from its reference row.
func (c Column) Inherited(reference *Summary, rule Rule) (inherited []Warning) {
	doubts := append(slices.Clone(c.doubts(rule)), StartRoundsToNobody)
	for _, w := range reference.Warnings {
		if slices.Contains(doubts, w) {
			inherited = append(inherited, referencePrefix+w)
		}
	}
	return inherited
}

// CountsEvents reports whether the column is a share of realizations that either do something or do not.
func (c Column) CountsEvents() bool {
	isCondition := c.entry.each == perCondition && c.Name == shareReaching.name+c.observed
	return isCondition || c.Name == "p_correct" || c.Name == "p_decided"
}

// RatioWarnings lists those that a row can have only when a ratio is asked for.
func RatioWarnings() []Warning {
	all := []Warning{NoReference, RatioErrorIsBound}
	for _, w := range slices.Concat(ofSettling, ofFBest, ofQuorum, ofBaseline, []Warning{StartRoundsToNobody}) {
		all = append(all, referencePrefix+w)
	}
	return all
}

// explainRatio is empty for any other warning than the RatioWarnings.
func (w Warning) explainRatio() string {
	switch own, inherited := strings.CutPrefix(string(w), referencePrefix); {
	case inherited:
		return "The row that the ratio divides by has " + own + ", so the ratio is in doubt too. See that row."
	case w == NoReference:
		return "There is no ratio: the first variant lacks this response, or the row to divide by has no value or 0."
	case w == RatioErrorIsBound:
		return "The two rows share random numbers, and their correlation could not be measured in the time allowed. " +
			"The ratio's error is the largest that it can be. A sweep with fewer cells has more time for each."
	}
	return ""
}

// Quotient is a/b for two estimates with some correlation. By the delta method, its variance is
// (var a − 2·(a/b)·cov + (a/b)²·var b) / b².
func Quotient(a, b Estimate, correlation float64) Estimate {
	ratio := a.Value / b.Value
	own, shared := a.Error, ratio*b.Error
	variance := float64(own*own) + float64(shared*shared) - float64(2*correlation*own*shared)
	return Estimate{Value: ratio, Error: math.Sqrt(max(0, variance)) / math.Abs(b.Value)}
}
