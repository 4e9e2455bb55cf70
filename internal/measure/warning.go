package measure

// Warning is the code of a reason to distrust a row, or of why a number is missing.
type Warning string

// The warnings. Explanations says what each means.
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

// Explanations says in words what each warning means, and what to do about it.
var Explanations = map[Warning]string{
	Switching: "In more than 10% of runs the lead changes hands on the plateau, so nothing settles, and t_ss gives " +
		`no ψ or χ. Raise swarm_size, or add a quorum and read the results with settling=quorum.`,
	TMaxTooShort: "More than 5% of runs settle only on the plateau, so t_ss is too low. Raise t_max.",
	BinsTooWide: "t_ss is under 8 bins, so it shows the bins more than the swarm. " +
		"Lower bin_width to a twentieth of t_ss or less.",
	ChangesMind: "Runs in which two options each lead by over 0.2 are over 20%, or raise t_ss by over 10%, so t_ss " +
		"and p_best depend on t_max. Lower t_max to see the first decision, or measure it with a quorum.",
	SwarmEmpty: "On the plateau, more than 5% of swarms have nobody committed, and those count as settled. " +
		"If they have yet to start, raise t_max or the agents at the start. If they die out, raise discovery or swarm_size.",
	Deadlock: "In most runs no option leads the plateau by 0.2, so t_ss is the time to a deadlock, and χ compares " +
		"swarms that did not decide. Strengthen the interactions, or add a quorum to time a deadlock that breaks late.",
	FarFromFixedPoint: "f_best_sim is further from f_best than the swarm's finite size explains, so f_best and ψ " +
		"describe a state that the swarm is not in. If the mean field is slow, raise t_max to several times its " +
		"time scale. If not, look at the trajectories, and read f_best_sim.",
	ZeroSettlingTime: "Every run is settled from its first bin, so t_ss gives no ψ or χ. " +
		"Lower band, or read the results with settling=fluctuation.",
	BestNeverLeads:   "No best option ever leads in the end, so there is no f_best_sim.",
	NoBestFixedPoint: "No stable fixed point has a best option in the lead, so there is no f_best, ψ or χ.",
	FixedPointsIncomplete: "The search for fixed points was cut short and found none near f_best_sim, " +
		"so f_best may be the wrong one.",
	SeveralBestFixedPoints: "A best option leads at several stable fixed points, and with no plateau to choose by, " +
		`f_best is the largest. Remove "until" to get the one that the swarm goes to.`,
	RatesDependOnTime: "The rates depend on t, so the mean field has no fixed points, and there is no f_best, ψ or χ.",
	Undecided: "p_correct and t_quorum leave out the runs that do not reach the quorum, and those are over 5% or would " +
		"move t_quorum by more than its error. In a simulation raise t_max. If some runs never get there, lower the quorum.",
	ZeroQuorumTime:       "The quorum is met as soon as it counts, so t_quorum gives no ψ or χ. Raise the quorum.",
	NoBaseline:           "The linear response has no positive ψ at these parameters, so there is no χ.",
	BaselineTMaxTooShort: "The linear response has not settled by t_max, so χ is too low. Raise t_max.",
	BaselineBinsTooWide: "The linear response settles in under 8 bins, so χ shows the bins more than the swarm. " +
		"Lower bin_width.",
	BaselineChangesMind: "Runs of the linear response change their mind, so χ depends on t_max. " +
		"Lower t_max, or measure the first decision with a quorum.",
	BaselineSwarmEmpty: "With the linear response, more than 5% of swarms are empty on the plateau, so χ means little. " +
		"See swarm_empty in that row.",
	BaselineDeadlock: "With the linear response, no option leads the plateau by 0.2 in most runs, so χ compares with " +
		"swarms that did not decide. Strengthen the interactions, or compare by a quorum.",
	BaselineFarFromFixedPoint: "With the linear response the swarm is far from its fixed point, so χ rests on an " +
		"f_best that it has not reached. See far_from_fixed_point in that row.",
	BaselineUndecided: "With the linear response, too many runs do not reach the quorum, so χ is too low. " +
		"In a simulation raise t_max. If some runs never get there, lower the quorum.",
	SingleRealization: "One realization gives no standard errors. Raise realizations.",
	SingleDecision: "Only one run decided, which gives no errors of p_correct and t_quorum. " +
		"Raise realizations or t_max.",
	NoSpread: "t_quorum or an observed value is the same in every run, so its error of 0 does not allow for " +
		"a rare run that differs. Raise realizations if there can be one.",
	PrecisionNotReached: "A relative error is above the precision asked for. Raise realizations.",
	StartRoundsToNobody: "A state is asked to start with less than half an agent, and starts with none. " +
		"Raise its share or swarm_size.",
	ObservedNotFinite: "An observed expression is infinite or not a number in some state, and so has no mean. " +
		"Guard it, as in if(A[1] > 0, A[2] / A[1], 0).",
	BadRate: "A rate became negative, infinite or not a number, so the cell has no values. " +
		"warning_detail names it. Guard it with max(0, …) or if(…).",
	BeyondFloat64: "A value is too large or too small for a float64, and is left out. Lower swarm_size.",
	TooLarge:      `The cell has too many states to solve. Lower swarm_size, or remove "method" to simulate it.`,
	NotRun:        "No realization of this cell has finished.",
}
