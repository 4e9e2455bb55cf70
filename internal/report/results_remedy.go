package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

// A remedy is settings that cure some warnings without changing the model. It is worked out from the rows that have
// them, and only where it can help. A baseline_ warning needs none of its own: the linear row has the plain one.

// mostRealizations is the limit of a spec, which a remedy must keep to.
const mostRealizations = 1e9

const (
	leastLengthening = 4
	mostLengthening  = 100 // where it is extrapolated from few runs
	shortening       = 4
	// relaxationsInRun leaves 0.2% of the way to a fixed point by the time that the default plateau begins.
	relaxationsInRun = 8
	// fewRealizations are enough for standard errors.
	fewRealizations = 100
)

// need is what the rows ask of one setting.
type need struct {
	warnings []string
	value    float64 // the largest asked for
}

func (n *need) add(w measure.Warning, value float64) {
	if !slices.Contains(n.warnings, string(w)) {
		n.warnings = append(n.warnings, string(w))
	}
	n.value = max(n.value, value)
}

// remedies gathers the needs of a sweep's rows.
type remedies struct {
	spec                                         *design.Sweep
	longerRuns, shorterRuns, finerBins, moreRuns need
}

func newRemedies(s *design.Sweep) *remedies { return &remedies{spec: s} }

func (m *remedies) see(r *compute.Result) {
	s := r.Cell
	if s.Method == spec.Exact {
		return
	}
	has := func(w measure.Warning) bool { return slices.Contains(r.Warnings, w) }
	// A swarm that keeps changing its mind does so on the plateau of a run of any length.
	restless := has(measure.Switching) || has(measure.ChangesMind)
	for _, w := range r.Warnings {
		switch {
		case w == measure.TMaxTooShort && !restless:
			m.longerRuns.add(w, leastLengthening*s.TMax)
		case w == measure.FarFromFixedPoint && r.Relaxation > 0:
			m.longerRuns.add(w, max(leastLengthening*s.TMax, relaxationsInRun*r.Relaxation))
		case (w == measure.Undecided || w == measure.SingleDecision) && stillDeciding(r):
			m.longerRuns.add(w, s.TMax*lengthening(r.LeastResolved().Resolved, 0.1/float64(r.Realizations)))
		case w == measure.SwarmEmpty && !restless && startedShare(r) > 0:
			m.longerRuns.add(w, s.TMax*lengthening(startedShare(r), 0.005))
		case w == measure.ChangesMind && !has(measure.Switching) && !s.Traits.DependsOnTime && quorumAfter(r) == 0 &&
			!s.AutoTMax: // which is as short as will do
			m.shorterRuns.add(w, s.TMax/shortening)
		case w == measure.BinsTooWide:
			m.finerBins.add(w, 0)
		case w == measure.SingleRealization:
			m.moreRuns.add(w, fewRealizations)
		case w == measure.PrecisionNotReached:
			m.moreRuns.add(w, max(fewRealizations, 2*r.RealizationsForPrecision()))
		}
	}
}

// lengthening is how many times as long a run must be for only a share `left` of the runs to be still waiting for
// something that has come in a share `done`, if the wait is exponential.
func lengthening(done, left float64) float64 {
	if done == 0 {
		return leastLengthening
	}
	return min(mostLengthening, max(leastLengthening, math.Log(left)/math.Log1p(-done)))
}

// stillDeciding is false if the runs that decided did so long before the end, so that the others never will.
func stillDeciding(r *compute.Result) bool {
	const deviations = 20
	awaited := r.LeastResolved()
	return !(quorumAfter(r)+awaited.Time.Value+deviations*awaited.TimeSD < r.Cell.TMax)
}

func quorumAfter(r *compute.Result) float64 {
	if quorum := r.Cell.Quorum(); quorum != nil {
		return quorum.After
	}
	return 0
}

// startedShare is the share of the plateau that some option leads, for a swarm that starts with nobody committed. It is
// 0 for any other, which is empty because it died out.
func startedShare(r *compute.Result) (share float64) {
	if !r.Cell.StartsUncommitted() {
		return 0
	}
	for _, p := range r.PLead {
		share += p
	}
	return min(1, share)
}

// notes has a note for each remedy. Its term is the flags that apply it. The length is left to pilots wherever they can
// choose it and have not yet.
func (m *remedies) notes() (notes []table.Note) {
	add := func(warnings []string, settings ...string) {
		if len(warnings) > 0 && len(settings) > 0 {
			text := fmt.Sprintf("The settings to try against %s.", strings.Join(warnings, " and "))
			notes = append(notes, table.Note{Term: setFlag + strings.Join(settings, " "+setFlag), Text: text})
		}
	}
	s := m.spec
	var bins []string
	if !s.AutoBinWidth {
		bins = []string{"bin_width=" + spec.Auto}
	}
	withTMax := func(value string) []string { return append([]string{"t_max=" + value}, bins...) }
	if s.AutoTMax || s.DependsOnTime {
		add(m.longerRuns.warnings, withTMax(roundUp(min(m.longerRuns.value, spec.LongestTime)))...)
		add(m.finerBins.warnings, bins...)
	} else {
		add(slices.Concat(m.longerRuns.warnings, m.finerBins.warnings), withTMax(spec.Auto)...)
	}
	add(m.shorterRuns.warnings, withTMax(roundUp(m.shorterRuns.value))...)
	if s.Realizations < mostRealizations {
		add(m.moreRuns.warnings, "realizations="+roundUp(min(mostRealizations, max(2*float64(s.Realizations), m.moreRuns.value))))
	}
	return notes
}

// roundUp writes a number that is not negative, rounded up to three significant digits.
func roundUp(x float64) string {
	if x == 0 {
		return "0"
	}
	exponent := int(math.Floor(math.Log10(x))) - 2
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", measure.Ceil(x/math.Pow10(exponent)), exponent), 64)
	return spec.Brief(rounded)
}

const setFlag = "--set "

// RemedySettings gives the settings, each as name=value, of a digest's note that has this term. It is empty unless the
// note is a remedy.
func RemedySettings(term string) []string {
	if !strings.HasPrefix(term, setFlag) {
		return nil
	}
	return strings.Fields(strings.ReplaceAll(term, setFlag, ""))
}
