package measure

import (
	"cmp"
	"slices"
	"strings"
)

// Warning is the code of a reason to distrust a row, or of why a number is missing.
type Warning string

// The warnings. warningCatalogue says what each means.
const (
	Switching                 Warning = "switching"
	TMaxTooShort              Warning = "t_max_too_short"
	BinsTooWide               Warning = "bins_too_wide"
	ChangesMind               Warning = "changes_mind"
	SwarmEmpty                Warning = "swarm_empty"
	Deadlock                  Warning = "deadlock"
	FarFromFixedPoint         Warning = "far_from_fixed_point"
	ZeroSettlingTime          Warning = "zero_settling_time"
	BestNeverLeads            Warning = "best_never_leads"
	NoBestFixedPoint          Warning = "no_best_fixed_point"
	FixedPointsIncomplete     Warning = "fixed_points_incomplete"
	SeveralBestFixedPoints    Warning = "several_best_fixed_points"
	RatesDependOnTime         Warning = "rates_depend_on_time"
	Undecided                 Warning = "undecided"
	NeverReached              Warning = "never_reached"
	ZeroQuorumTime            Warning = "zero_quorum_time"
	NoBaseline                Warning = "no_baseline"
	BaselineTMaxTooShort      Warning = "baseline_t_max_too_short"
	BaselineBinsTooWide       Warning = "baseline_bins_too_wide"
	BaselineChangesMind       Warning = "baseline_changes_mind"
	BaselineSwarmEmpty        Warning = "baseline_swarm_empty"
	BaselineDeadlock          Warning = "baseline_deadlock"
	BaselineFarFromFixedPoint Warning = "baseline_far_from_fixed_point"
	BaselineUndecided         Warning = "baseline_undecided"
	SingleRealization         Warning = "single_realization"
	SingleDecision            Warning = "single_decision"
	NoSpread                  Warning = "no_spread"
	PrecisionNotReached       Warning = "precision_not_reached"
	StartRoundsToNobody       Warning = "start_rounds_to_nobody"
	ObservedNotFinite         Warning = "observed_not_finite"
	BadRate                   Warning = "bad_rate"
	NoRoom                    Warning = "no_room"
	NoPlateau                 Warning = "no_plateau"
	BeyondFloat64             Warning = "beyond_float64"
	TooLarge                  Warning = "too_large"
	NotRun                    Warning = "not_run"
)

const (
	maxSwitchingShare  = 0.1
	maxLateShare       = 0.05
	maxEmptyShare      = 0.05
	maxDeadlockedShare = 0.5
	maxChangedShare    = 0.2
	maxChangedRise     = 1.1 // t_ss over that of the realizations that kept their mind
	minDecidedShare    = 0.95
	fewestSettlingBins = 8
	// maxUnexplainedGap is how far f_best may lie from f_best_sim before a fixed point that the search missed becomes
	// a likely reason.
	maxUnexplainedGap = 0.05
)

// warningEntry describes one warning.
type warningEntry struct {
	code            Warning
	meaning, remedy string // the remedy is empty if there is none
	// withNoOptions is the meaning and the remedy in a model that has none, if those are others.
	withNoOptions string
	// passesOn is what the other rows of a point get if the linear row has this warning, under the rules by which their
	// χ rests on it.
	passesOn Warning
	under    []Rule
	// isFailure marks the warning of a Failure, after which a row has no values and is compared with no other.
	isFailure bool
	// about are the columns that the warning concerns, if a table for people may show none of them.
	about []string
}

// fromFBest are f_best and the columns that are computed from it.
var fromFBest = []string{"f_best", "psi", "chi"}

var settlingRules = []Rule{Fluctuation, Band}

// Warnings lists every warning.
func Warnings() (all []Warning) {
	for _, e := range warningCatalogue {
		all = append(all, e.code)
	}
	return all
}

// Explanation says in words what a warning means, and what to do about it.
func (w Warning) Explanation() string {
	e := w.entry()
	return cmp.Or(w.explainRatio(), strings.TrimSpace(e.meaning+" "+e.remedy))
}

// Explain is a warning's Explanation in the words that suit some cells, which may have no options.
func (w Warning) Explain(cells ...Traits) string {
	e, hasNone := w.entry(), func(t Traits) bool { return t.Options == 0 }
	switch {
	case e.withNoOptions == "" || !slices.ContainsFunc(cells, hasNone):
		return w.Explanation()
	case Union(cells...).Options > 0:
		return w.Explanation() + " With no options: " + e.withNoOptions
	}
	return e.withNoOptions
}

// About names the columns that a warning concerns, the main one first. It is nil unless a table for people may show
// none of them.
func (w Warning) About() []string { return w.entry().about }

func (w Warning) entry() warningEntry {
	for _, e := range warningCatalogue {
		if e.code == w {
			return e
		}
	}
	return warningEntry{}
}

var warningCatalogue = []warningEntry{
	{
		code: Switching,
		meaning: "In more than 10% of runs the lead changes hands on the plateau, so nothing settles, and t_ss gives " +
			"no ψ or χ.",
		remedy: "Raise swarm_size, or add a quorum and read the results with settling=quorum.",
	},
	{
		code:    TMaxTooShort,
		meaning: "More than 5% of runs settle only on the plateau, so t_ss is too low.",
		withNoOptions: "The states are still changing late in the run, so their means on the plateau depend on t_max. " +
			`Set t_max to "auto", or raise it.`,
		remedy:   `Set t_max to "auto", or raise it.`,
		passesOn: BaselineTMaxTooShort, under: settlingRules,
	},
	{
		code:     BinsTooWide,
		meaning:  "t_ss is under 8 bins, so it shows the bins more than the swarm.",
		remedy:   `Set bin_width to "auto", or to a twentieth of t_ss or less.`,
		passesOn: BaselineBinsTooWide, under: settlingRules,
	},
	{
		code: ChangesMind,
		meaning: "Runs in which two options each lead by over 0.2 are over 20%, or raise t_ss by over 10%, so t_ss and " +
			"p_best depend on t_max.",
		remedy:   "Lower t_max to see the first decision, or measure it with a quorum.",
		passesOn: BaselineChangesMind, under: settlingRules,
	},
	{
		code:    SwarmEmpty,
		meaning: "On the plateau, more than 5% of swarms have nobody committed, and those count as settled.",
		remedy: "If they have yet to start, raise t_max or the agents at the start. If they die out, raise discovery " +
			"or swarm_size.",
		passesOn: BaselineSwarmEmpty, under: settlingRules,
	},
	{
		code: Deadlock,
		meaning: "In most runs no option leads the plateau by 0.2, so t_ss is the time to a deadlock, and χ compares " +
			"swarms that did not decide.",
		remedy:   "Strengthen the interactions, or add a quorum to time a deadlock that breaks late.",
		passesOn: BaselineDeadlock, under: settlingRules,
	},
	{
		code:  FarFromFixedPoint,
		about: fromFBest,
		meaning: "f_best_sim is further from f_best than the swarm's finite size explains, so f_best and ψ describe a " +
			"state that the swarm is not in.",
		remedy: "If the mean field is slow, raise t_max to several times its time scale. If not, look at the " +
			"trajectories, and read f_best_sim.",
		passesOn: BaselineFarFromFixedPoint, under: []Rule{Fluctuation, Band, Quorum},
	},
	{
		code:    ZeroSettlingTime,
		meaning: "Every run is settled from its first bin, so t_ss gives no ψ or χ.",
		remedy:  "Lower band, or read the results with settling=fluctuation.",
	},
	{
		code:    BestNeverLeads,
		about:   []string{"f_best_sim"},
		meaning: "No best option ever leads in the end, so there is no f_best_sim.",
	},
	{
		code:    NoBestFixedPoint,
		about:   fromFBest,
		meaning: "No stable fixed point has a best option in the lead, so there is no f_best, ψ or χ.",
	},
	{
		code:  FixedPointsIncomplete,
		about: fromFBest,
		meaning: "The search for fixed points was cut short and found none near f_best_sim, so f_best may be the wrong " +
			"one.",
	},
	{
		code:  SeveralBestFixedPoints,
		about: fromFBest,
		meaning: "A best option leads at several stable fixed points, and with no plateau to choose by, f_best is the " +
			"largest.",
		remedy: `Remove "until" to get the one that the swarm goes to.`,
	},
	{
		code:    RatesDependOnTime,
		about:   fromFBest,
		meaning: "The rates depend on t, so the mean field has no fixed points, and there is no f_best, ψ or χ.",
	},
	{
		code: Undecided,
		meaning: "The measures of a quorum or a condition leave out the runs that are still waiting for it, and those " +
			"are over 5% or would move its time by more than its error.",
		remedy: `In a simulation set t_max to "auto", or raise it. If some runs never get there, lower the quorum, ` +
			`or name their fate under "reach" and "until".`,
		withNoOptions: "The measures of a condition leave out the runs that are still waiting for it, and those are over 5% " +
			`or would move its time by more than its error. In a simulation set t_max to "auto", or raise it. If some ` +
			`runs never get there, name their fate under "reach" and "until".`,
		passesOn: BaselineUndecided, under: []Rule{Quorum},
	},
	{
		code:          NeverReached,
		meaning:       "Every run is stopped by something else before it meets some condition or the quorum, so that has no time.",
		withNoOptions: "Every run is stopped by something else before it meets some condition, so that has no time.",
	},
	{
		code:    ZeroQuorumTime,
		meaning: "The quorum is met as soon as it counts, so t_quorum gives no ψ or χ.",
		remedy:  "Raise the quorum.",
	},
	{
		code:    NoBaseline,
		about:   []string{"chi"},
		meaning: "The linear response has no positive ψ at these parameters, so there is no χ.",
	},
	{
		code:    BaselineTMaxTooShort,
		meaning: "The linear response has not settled by t_max, so χ is too low.",
		remedy:  `Set t_max to "auto", or raise it.`,
	},
	{
		code:    BaselineBinsTooWide,
		meaning: "The linear response settles in under 8 bins, so χ shows the bins more than the swarm.",
		remedy:  `Set bin_width to "auto", or lower it.`,
	},
	{
		code:    BaselineChangesMind,
		meaning: "Runs of the linear response change their mind, so χ depends on t_max.",
		remedy:  "Lower t_max, or measure the first decision with a quorum.",
	},
	{
		code:    BaselineSwarmEmpty,
		meaning: "With the linear response, more than 5% of swarms are empty on the plateau, so χ means little.",
		remedy:  "See swarm_empty in that row.",
	},
	{
		code: BaselineDeadlock,
		meaning: "With the linear response, no option leads the plateau by 0.2 in most runs, so χ compares with swarms " +
			"that did not decide.",
		remedy: "Strengthen the interactions, or compare by a quorum.",
	},
	{
		code: BaselineFarFromFixedPoint,
		meaning: "With the linear response the swarm is far from its fixed point, so χ rests on an f_best that it has " +
			"not reached.",
		remedy: "See far_from_fixed_point in that row.",
	},
	{
		code:    BaselineUndecided,
		meaning: "With the linear response, too many runs do not reach the quorum, so χ is too low.",
		remedy:  `In a simulation set t_max to "auto", or raise it. If some runs never get there, lower the quorum.`,
	},
	{code: SingleRealization, meaning: "One realization gives no standard errors.", remedy: "Raise realizations."},
	{
		code:          SingleDecision,
		meaning:       "Only one run decided, or met some condition, which gives no errors of that time or of p_correct.",
		withNoOptions: "Only one run met some condition, which gives no errors of its time. Raise realizations or t_max.",
		remedy:        "Raise realizations or t_max.",
	},
	{
		code: NoSpread,
		meaning: "t_quorum, the time of a condition or an observed value is the same in every run, so its error of 0 " +
			"does not allow for a rare run that differs.",
		withNoOptions: "A mean or a time is the same in every run, as that of a state which always dies out. Its error " +
			"of 0 does not allow for a rare run that differs. Raise realizations if there can be one.",
		remedy: "Raise realizations if there can be one.",
	},
	{
		code:    PrecisionNotReached,
		meaning: "A relative error is above the precision asked for.",
		remedy:  "Raise realizations.",
	},
	{
		code:    StartRoundsToNobody,
		meaning: "A state is asked to start with less than half an agent, and starts with none.",
		remedy:  "Raise its share or swarm_size.",
	},
	{
		code:    ObservedNotFinite,
		meaning: "An observed expression is infinite or not a number in some state, and so has no mean.",
		remedy:  "Guard it, as in if(A[1] > 0, A[2] / A[1], 0).",
	},
	{
		code:      BadRate,
		meaning:   "A rate became negative, infinite or not a number, so the cell has no values.",
		remedy:    "warning_detail names it. Guard it with max(0, …) or if(…).",
		isFailure: true,
	},
	{
		code:      NoRoom,
		meaning:   "In some realization the spacing left no room for all the agents, so the cell has no values.",
		remedy:    "Lower the spacing, or raise the arena's size.",
		isFailure: true,
	},
	{
		code:  NoPlateau,
		about: fromFBest,
		meaning: "In space f_best is measured on the plateau, which runs that stop at the quorum do not reach, so there " +
			"is no ψ or χ.",
		remedy: `Remove "until".`,
	},
	{
		code:    BeyondFloat64,
		meaning: "A value is too large or too small for a float64, and is left out.",
		remedy:  "Lower swarm_size.",
	},
	{
		code:    TooLarge,
		meaning: "The cell has too many states to solve.",
		remedy:  `Lower swarm_size, or remove "method" to simulate it.`,
	},
	{code: NotRun, meaning: "No realization of this cell has finished."},
}
