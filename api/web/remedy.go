package web

import (
	"fmt"
	"math"
	"net/url"
	"strconv"

	"waggle/internal/jsondoc"
	"waggle/internal/measure"
	"waggle/internal/spec"
	"waggle/store"
)

// advice multiplies a key of a spec.
type advice struct {
	key    string
	factor float64
}

var (
	longerRuns  = advice{key: "t_max", factor: 4}
	shorterRuns = advice{key: "t_max", factor: 0.25}
	finerBins   = advice{key: "bin_width", factor: 0.2}
	moreRuns    = advice{key: "realizations", factor: 10}

	// remedies has the warnings that one setting can mend without changing the model.
	remedies = map[measure.Warning]advice{
		measure.TMaxTooShort:         longerRuns,
		measure.BaselineTMaxTooShort: longerRuns,
		measure.SwarmEmpty:           longerRuns,
		measure.Undecided:            longerRuns,
		measure.BaselineUndecided:    longerRuns,
		measure.SingleDecision:       longerRuns,
		measure.ChangesMind:          shorterRuns,
		measure.BaselineChangesMind:  shorterRuns,
		measure.BinsTooWide:          finerBins,
		measure.BaselineBinsTooWide:  finerBins,
		measure.SingleRealization:    moreRuns,
		measure.PrecisionNotReached:  moreRuns,
	}
)

// remedy links to the form, filled in with the sweep's spec as a warning advises to change it. It may be nil.
func remedy(status store.Sweep, warning measure.Warning) *link {
	advice, known := remedies[warning]
	if !known {
		return nil
	}
	root, _ := jsondoc.Parse(status.Spec, math.MaxInt)
	given := root.Get(advice.key)
	if given == nil { // as in an exact sweep
		return nil
	}
	value, _ := strconv.ParseFloat(given.Text, 64)
	advised := spec.Brief(value * advice.factor)
	form := url.Values{"from": {status.ID.String()}, "set": {advice.key + "=" + advised}}
	return &link{Label: fmt.Sprintf("Run again with %s %s", advice.key, advised), Address: "/new?" + form.Encode()}
}
