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

// The limits of a spec, which a remedy must keep to.
const (
	mostBins         = 250_000
	mostRealizations = 1e9
)

const (
	leastLengthening = 4
	mostLengthening  = 100 // where it is extrapolated from few runs
	shortening       = 4
	binRefinement    = 5
	// binsInShortestTime is how many bins the shortest measured time should have.
	binsInShortestTime = 20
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
	shortestTime                                 float64 // that the bins must resolve
}

func newRemedies(s *design.Sweep) *remedies { return &remedies{spec: s, shortestTime: math.Inf(1)} }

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
			m.longerRuns.add(w, s.TMax*lengthening(r.Quorum.PDecided.Value, 0.1/float64(r.Realizations)))
		case w == measure.SwarmEmpty && !restless && startedShare(r) > 0:
			m.longerRuns.add(w, s.TMax*lengthening(startedShare(r), 0.005))
		case w == measure.ChangesMind && !has(measure.Switching) && !s.Traits.DependsOnTime && quorumAfter(r) == 0:
			m.shorterRuns.add(w, s.TMax/shortening)
		case w == measure.BinsTooWide:
			m.finerBins.add(w, min(s.BinWidth, s.TMax)/binRefinement)
		case w == measure.SingleRealization:
			m.moreRuns.add(w, fewRealizations)
		case w == measure.PrecisionNotReached:
			m.moreRuns.add(w, max(fewRealizations, 2*r.RealizationsForPrecision()))
		}
	}
	time := r.TSS.Value
	switch {
	case r.Relaxation > 0: // t_ss will be of that order, once the run is long enough
		time = r.Relaxation
	case s.Until == spec.UntilQuorum:
		time = r.Quorum.Time.Value
	}
	if time < m.shortestTime {
		m.shortestTime = time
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
	return !(quorumAfter(r)+r.Quorum.Time.Value+deviations*r.Quorum.TimeSD < r.Cell.TMax)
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
	if network := r.Cell.Network(); slices.ContainsFunc(slices.Concat(network.Committed...), func(state int) bool {
		return network.Start[state] > 0
	}) {
		return 0
	}
	for _, p := range r.PLead {
		share += p
	}
	return min(1, share)
}

// notes has a note for each remedy. Its term is the flags that apply it.
func (m *remedies) notes() (notes []table.Note) {
	s := m.spec
	add := func(n need, tMax, binWidth, realizations float64) {
		var flags []string
		set := func(key string, value, present float64) {
			if value != present {
				flags = append(flags, setFlag+key+"="+spec.Brief(value))
			}
		}
		set("t_max", tMax, s.TMax)
		set("bin_width", binWidth, s.BinWidth)
		set("realizations", realizations, float64(s.Realizations))
		if len(flags) > 0 {
			text := fmt.Sprintf("The settings to try against %s.", strings.Join(n.warnings, " and "))
			notes = append(notes, table.Note{Term: strings.Join(flags, " "), Text: text})
		}
	}
	runs := float64(s.Realizations)
	if n := m.longerRuns; n.value > 0 {
		// The bins grow with the run as far as the times that they measure allow, and always enough to keep to the limit.
		tMax := roundUp(n.value)
		width := min(s.BinWidth*tMax/s.TMax, m.shortestTime/binsInShortestTime)
		if width = max(width, tMax/mostBins); width > s.BinWidth {
			add(n, tMax, roundUp(width), runs)
		} else {
			add(n, tMax, s.BinWidth, runs)
		}
	}
	if n := m.shorterRuns; n.value > 0 {
		add(n, n.value, roundUp(s.BinWidth/shortening), runs)
	}
	if n := m.finerBins; n.value > 0 {
		width, tMax := roundUp(n.value), s.TMax
		if tMax/width > mostBins { // the run is then thousands of times its settling time, and can be cut
			tMax = roundUp(width * mostBins / 2)
		}
		add(n, tMax, width, runs)
	}
	if n := m.moreRuns; n.value > 0 {
		add(n, s.TMax, s.BinWidth, min(mostRealizations, max(2*runs, roundUp(n.value))))
	}
	return notes
}

// roundUp rounds a positive number up to three significant digits.
func roundUp(x float64) float64 {
	exponent := int(math.Floor(math.Log10(x))) - 2
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", measure.Ceil(x/math.Pow10(exponent)), exponent), 64)
	return rounded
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
