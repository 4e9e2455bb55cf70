package analysis

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"waggle/internal/design"
	"waggle/internal/report/table"
	"waggle/internal/spec"
)

// SnapshotUse is what snapshots are taken for, which decides how many one request can hold.
type SnapshotUse int

// The uses.
const (
	AgentRows SnapshotUse = iota
	LinkRows
	Panels
)

const (
	maxSnapshotRows  = 2_000_000
	maxSnapshotTimes = 1001
	maxPanels        = 12
	defaultFrames    = 101
	maxFrames        = 251
	// maxDrawnAgents bounds the agents of all of an animation's frames together.
	maxDrawnAgents = 50_000_000
)

// TakeSnapshots shows a realization at some times, which are typed with commas between them. By default they are 0,
// and a hundredth, a tenth and all of t_max, since a swarm changes fastest at its start: the last of these that fit.
func TakeSnapshots(ctx context.Context, c design.Cell, realization int, typed string, use SnapshotUse) (*Snapshots, error) {
	if err := checkInSpace(c, "snapshot"); err != nil {
		return nil, err
	}
	times, err := ParseTimes(typed)
	if err != nil {
		return nil, err
	}
	for _, t := range times {
		if err := checkTime(c, "times has", t); err != nil {
			return nil, err
		}
	}
	most, why := mostTimes(c, use)
	switch {
	case most == 0 && use == LinkRows:
		return nil, spec.Refuse("", "%s; ask for its agents or its figure, or run fewer agents or a lower degree", why)
	case most == 0:
		return nil, spec.Refuse("", "%s; ask for its figure, or run fewer agents", why)
	case len(times) > most:
		return nil, spec.Refuse("", "times has %d values, but %s; give at most %d in one request", len(times), why, most)
	case len(times) == 0:
		times = []float64{0, tidy(c.TMax / 100), tidy(c.TMax / 10), c.TMax}
		times = times[max(0, len(times)-most):]
	}
	return watch(ctx, c, realization, times)
}

// ParseTimes reads numbers with commas or spaces between them, and gives them rising, each once.
func ParseTimes(typed string) (times []float64, err error) {
	for word := range strings.FieldsFuncSeq(typed, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		t, err := strconv.ParseFloat(word, 64)
		if err != nil {
			return nil, spec.Refuse("", "times has %.40q; it takes numbers with commas between them, such as 0,10,100", word)
		}
		times = append(times, t)
	}
	slices.Sort(times)
	return slices.Compact(times), nil
}

// mostTimes is how many snapshots fit in one answer, and the reason.
func mostTimes(c design.Cell, use SnapshotUse) (most int, why string) {
	rows, has := float64(c.Size()), table.Counted(c.Size(), "agent")
	switch use {
	case Panels:
		return maxPanels, "a figure has a panel for each"
	case LinkRows:
		rows = ExpectedLinks(c.Space)
		has = "about " + table.Counted(int64(rows), "link")
	case AgentRows:
	}
	if rows*maxSnapshotTimes <= maxSnapshotRows {
		return maxSnapshotTimes, "their number is limited"
	}
	return int(maxSnapshotRows / rows), "the cell has " + has + ", and a table holds " + table.Counted(maxSnapshotRows, "row")
}

// Span is the times of an animation's frames, which are evenly spaced. What is nil takes its default.
type Span struct {
	Start, End *float64 // by default 0 and t_max
	Frames     *int
}

// TakeFrames shows a realization at the times of an animation.
func TakeFrames(ctx context.Context, c design.Cell, realization int, span Span) (*Snapshots, error) {
	if err := checkInSpace(c, "animation"); err != nil {
		return nil, err
	}
	most := min(maxFrames, max(2, maxDrawnAgents/c.Size()+1))
	start, end := *cmp.Or(span.Start, new(0.0)), *cmp.Or(span.End, &c.TMax)
	frames := *cmp.Or(span.Frames, new(min(defaultFrames, most)))
	if err := cmp.Or(checkTime(c, "start is", start), checkTime(c, "end is", end)); err != nil {
		return nil, err
	}
	if start >= end {
		return nil, spec.Refuse("", "start is %v, and must be before the end, which is %v", start, end)
	}
	if frames < 2 || frames > most {
		return nil, spec.Refuse("", "frames is %d, but an animation of %s has from 2 to %d",
			frames, table.Counted(c.Size(), "agent"), most)
	}
	times := make([]float64, frames)
	for i := range times {
		times[i] = min(end, tidy(start+(end-start)*float64(i)/float64(frames-1)))
	}
	times[frames-1] = end
	return watch(ctx, c, realization, times)
}
