package measure

// Warning is the code of a reason to distrust a row, or of why a number is missing.
type Warning string

// The warnings. Explanation says what each means.
const (
	Switching             Warning = "switching"
	TMaxTooShort          Warning = "t_max_too_short"
	NoBestFixedPoint      Warning = "no_best_fixed_point"
	ZeroSettlingTime      Warning = "zero_settling_time"
	NoBaseline            Warning = "no_baseline"
	BaselineTMaxTooShort  Warning = "baseline_t_max_too_short"
	FixedPointsIncomplete Warning = "fixed_points_incomplete"
	BestNeverLeads        Warning = "best_never_leads"
	SingleRealization     Warning = "single_realization"
	PrecisionNotReached   Warning = "precision_not_reached"
	NotRun                Warning = "not_run"
)

const (
	maxSwitchingShare = 0.1
	maxLateShare      = 0.05
	// maxUnexplainedGap is how far f_best may lie from f_best_sim before a fixed
	// point that the search missed becomes a likely reason.
	maxUnexplainedGap = 0.05
)

// Explanations says in words what each warning means.
var Explanations = map[Warning]string{
	Switching:             "In more than 10% of runs the lead changes hands on the plateau, so there is no stationary state, and no ψ or χ.",
	TMaxTooShort:          "More than 5% of runs settle only on the plateau, so t_ss is too low. Raise t_max.",
	NoBestFixedPoint:      "No stable fixed point has a best option in the lead, so there is no f_best, ψ or χ.",
	ZeroSettlingTime:      "Every run is settled in its first bin, so there is no ψ or χ.",
	NoBaseline:            "The linear response has no positive ψ at these parameters, so there is no χ.",
	BaselineTMaxTooShort:  "The linear response has not settled by t_max, so χ is too low. Raise t_max.",
	FixedPointsIncomplete: "The search for fixed points was cut short and found none near f_best_sim, so f_best may be the wrong one.",
	BestNeverLeads:        "No best option led any plateau bin, so there is no f_best_sim, and the errors of 0 say nothing.",
	SingleRealization:     "One realization gives no standard errors.",
	PrecisionNotReached:   "The relative error of χ is above the precision asked for. Raise realizations.",
	NotRun:                "No realization of this cell has finished.",
}
