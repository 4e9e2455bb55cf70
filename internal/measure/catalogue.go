package measure

import "cmp"

// entry describes one measure, and so one or more columns of the results.
type entry struct {
	name             string // for a measure of each option, what comes before the option's number
	meaning          string
	label, subscript string // on a figure's axis
	kind             Kind
	each             repeat

	// A number is read by one of value and estimate. An estimate adds the column _sem, and a spread the column _sd.
	// i is the index of the option or of the observed name.
	value       func(s *Summary, i int) float64
	estimate    func(s *Summary, i int) Estimate
	spread      func(s *Summary, i int) float64
	spreadLabel string

	// applies says which cells have the columns. If it is nil, all do, though their values may be missing.
	applies func(Traits) bool
	// ofOptions leaves the columns out for a model with no options.
	ofOptions bool
	// needsRealizations leaves the value missing in a cell that is not simulated.
	needsRealizations bool
	// yields marks a measure whose name a spec may have used first. It is then left out.
	yields bool

	forPeople *forPeople // nil if the table for people leaves it out
	precision *precision // nil if no precision can be asked of it
}

// repeat says how many times an entry stands in a row.
type repeat int

const (
	once repeat = iota
	perOption
	perObserved
	perCondition
)

// forPeople is how a measure appears in the table for people.
type forPeople struct {
	when     func(Traits, Rule) bool // nil for every cell that has the column
	place    int                     // a higher one comes later. Equal ones keep the catalogue's order
	heading  string                  // if it is not the name
	decimals int                     // of a value that has no error to be rounded by
}

// precision is how a precision can be asked of a measure.
type precision struct {
	whyNot func(Traits) string // nil, or empty, if it can
	place  int                 // as in forPeople, in a spec and in messages
}

// catalogue lists the measures in the order of their columns.
var catalogue = []entry{
	{
		name: "realizations", meaning: "The realizations that have finished.",
		value:             func(s *Summary, _ int) float64 { return float64(s.Realizations) },
		needsRealizations: true,
		forPeople:         &forPeople{when: func(t Traits, _ Rule) bool { return t.Simulated }, heading: "runs"},
	},
	{
		name: "f_best", meaning: "The leading fraction at the stable fixed point where a best option leads.",
		ofOptions: true,
		label:     "consensus f", subscript: "best",
		value:     func(s *Summary, _ int) float64 { return s.FBest },
		forPeople: &forPeople{when: Traits.showsPsi, decimals: 4},
	},
	{
		name: "f_best_sim", meaning: "The leader's mean fraction, where a best option leads the plateau.",
		ofOptions: true,
		label:     "simulated consensus f", subscript: "best",
		value: func(s *Summary, _ int) float64 { return s.FBestSim },
	},
	{
		name: "p_best", meaning: "The share of the plateau that a best option leads.",
		ofOptions: true,
		label:     "probability of the best option P", subscript: "best",
		estimate:  func(s *Summary, _ int) Estimate { return s.PBest },
		forPeople: &forPeople{when: withPlateau},
		precision: &precision{whyNot: needsPlateau},
	},
	{
		name: "t_ss", meaning: "The settling time.",
		ofOptions: true,
		label:     "settling time t", subscript: "ss",
		estimate:  func(s *Summary, _ int) Estimate { return s.TSS },
		forPeople: &forPeople{when: func(t Traits, _ Rule) bool { return t.HasPlateau && t.Simulated }},
		precision: &precision{whyNot: needsPlateau},
	},
	{
		name: "psi", meaning: "The performance: consensus times accuracy, over the time to decide.",
		ofOptions: true,
		label:     "performance ψ",
		estimate:  func(s *Summary, _ int) Estimate { return s.Psi },
		forPeople: &forPeople{when: Traits.showsPsi, place: 1},
		precision: &precision{whyNot: needsFBest, place: -1},
	},
	{
		name: "chi", meaning: "The performance over that of the linear response at the same point.",
		ofOptions: true,
		label:     "performance ratio χ",
		estimate:  func(s *Summary, _ int) Estimate { return s.Chi },
		forPeople: &forPeople{when: func(t Traits, r Rule) bool { return t.showsPsi(r) && t.HasResponse }, place: 1},
		precision: &precision{whyNot: func(t Traits) string { return cmp.Or(needsResponse(t), needsFBest(t)) }, place: -2},
	},
	{
		name: "p_lead_", each: perOption, meaning: "The share of the plateau that an option leads.",
		label: "probability of leading P", subscript: optionMark,
		value: func(s *Summary, i int) float64 { return s.PLead[i] },
	},
	{
		name: "switching_share", meaning: "The share of realizations whose lead changes hands on the plateau.",
		ofOptions: true,
		label:     "share of runs that switch",
		value:     func(s *Summary, _ int) float64 { return s.SwitchingShare },
	},
	{
		name: "late_share", meaning: "The share of realizations that settle only on the plateau.",
		ofOptions: true,
		label:     "share of runs that settle late",
		value:     func(s *Summary, _ int) float64 { return s.LateShare },
	},
	{name: "warnings", kind: WarningList, meaning: "Why a number is missing or cannot be trusted."},
	{
		name: "p_decided", meaning: "The share of realizations that reach a quorum.",
		ofOptions: true,
		label:     "share that decides P", subscript: "decided",
		estimate:  func(s *Summary, _ int) Estimate { return s.Quorum.PDecided },
		applies:   hasQuorum,
		forPeople: &forPeople{},
	},
	{
		name: "p_quorum_", each: perOption, meaning: "The share of realizations that decide for an option.",
		label:   "share that decides for option " + optionMark,
		value:   func(s *Summary, i int) float64 { return s.Quorum.PQuorum[i] },
		applies: hasQuorum,
	},
	{
		name: "p_correct", meaning: "Of the realizations that decide, the share for a best option.",
		ofOptions: true,
		label:     "accuracy P", subscript: "correct",
		estimate:  func(s *Summary, _ int) Estimate { return s.Quorum.PCorrect },
		applies:   hasQuorum,
		forPeople: &forPeople{},
		precision: &precision{whyNot: needsQuorum},
	},
	{
		name: "t_quorum", meaning: "Of the realizations that decide, the mean time since quorum_after.",
		ofOptions: true,
		label:     "time to the quorum t", subscript: "quorum",
		estimate:    func(s *Summary, _ int) Estimate { return s.Quorum.Time },
		spread:      func(s *Summary, _ int) float64 { return s.Quorum.TimeSD },
		spreadLabel: "spread of the time to the quorum",
		applies:     hasQuorum,
		forPeople:   &forPeople{},
		precision:   &precision{whyNot: needsQuorum},
	},
	shareReaching,
	timeToReach,
	{
		each: perObserved, meaning: "The mean of an observed expression over the plateau, or at the stop.",
		estimate:  func(s *Summary, i int) Estimate { return s.Observed[i].Estimate },
		spread:    func(s *Summary, i int) float64 { return s.Observed[i].SD },
		forPeople: &forPeople{when: func(t Traits, _ Rule) bool { return t.Observes() }, place: 2},
		precision: &precision{whyNot: needsObserving},
	},
	{
		name: "degree_mean", meaning: "The mean number of neighbours, at the end of a realization.",
		label:    "mean degree",
		estimate: func(s *Summary, _ int) Estimate { return s.Structure.DegreeMean },
		applies:  isInSpace, yields: true,
		forPeople: &forPeople{place: 3},
		precision: &precision{whyNot: needsSpace},
	},
	{
		name: "isolated_share", meaning: "The share of agents with no neighbour, at the end of a realization.",
		label:    "share of isolated agents",
		estimate: func(s *Summary, _ int) Estimate { return s.Structure.IsolatedShare },
		applies:  isInSpace, yields: true,
		precision: &precision{whyNot: needsSpace},
	},
	{
		name: "largest_component", meaning: "The share of agents in the largest component, at the end of a realization.",
		label:    "share in the largest component",
		estimate: func(s *Summary, _ int) Estimate { return s.Structure.LargestComponent },
		applies:  isInSpace, yields: true,
		forPeople: &forPeople{place: 3},
		precision: &precision{whyNot: needsSpace},
	},
	{
		name: "active_links", meaning: "The share of links between different populations, at the end of a realization.",
		label:    "share of active links",
		estimate: func(s *Summary, _ int) Estimate { return s.Structure.ActiveLinks },
		applies:  isInSpace, yields: true,
		forPeople: &forPeople{place: 3},
		precision: &precision{whyNot: needsSpace},
	},
	{
		name: "warning_detail", kind: DetailText, meaning: "The particulars of a warning, such as which rate was bad.",
		applies: func(t Traits) bool { return t.HasDetail },
	},
}

// optionMark stands in a label for the option's number.
const optionMark = "α"

func hasQuorum(t Traits) bool { return t.HasQuorum }

func withPlateau(t Traits, _ Rule) bool { return t.HasPlateau }

func needsPlateau(t Traits) string {
	if len(t.Reached) > 0 {
		return unless(t.HasPlateau, `is measured on the plateau, which "until" cuts off; remove one of the two`)
	}
	return unless(t.HasPlateau, `is measured on the plateau, which "until": "quorum" does not reach; remove one of the two`)
}

func needsQuorum(t Traits) string {
	return unless(t.HasQuorum, `needs a quorum; add one under "parameters", such as "quorum": 0.7`)
}

func isInSpace(t Traits) bool { return t.InSpace }

func needsSpace(t Traits) string {
	return unless(t.InSpace, `exists only with a "space"; add one, or name another measure`)
}

// needsFBest is for ψ and χ. In space their f_best is measured on the plateau.
func needsFBest(t Traits) string { return unless(!t.InSpace && t.HasQuorum, needsPlateau(t)) }

func needsResponse(t Traits) string {
	return unless(t.HasResponse, `does not exist, because no rate calls sigma; name another measure, such as "p_best"`)
}

func unless(holds bool, fault string) string {
	if holds {
		return ""
	}
	return fault
}
