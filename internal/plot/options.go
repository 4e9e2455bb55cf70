package plot

import (
	"slices"
	"strings"

	"waggle/internal/chart"
	"waggle/internal/spec"
)

// Options are a user's choices for a figure. Empty ones take their defaults. ReadOptions fills them in.
type Options struct {
	X, Y   string // the columns along and up the figure
	Z      string // the column that colours a map
	By     string // the axis that gives the curves, or "response"
	Figure string // the kind of figure, such as "curves" or "map"
	Scale  string // "linear" or "log", of what is measured
	Cell   int    // whose phase portrait is drawn
	Narrow bool   // one column of panels, for a phone

	Along, Up, Colours AxisOptions // of x, y and z. The scale of the colours is Scale
	Title              Text
	Size               chart.Size

	Origin Origin // is not chosen, and goes into the file's metadata
}

// AxisOptions are the choices for one axis, or for the colour bar.
type AxisOptions struct {
	Scale  string
	Limits chart.Limits
	Label  Text
}

// Text is a user's words. If they are given and empty, they take the default ones away.
type Text struct {
	Words   string
	IsGiven bool
}

func (t Text) replace(label *string) {
	if t.IsGiven {
		*label = t.Words
	}
}

// The scales of what is measured.
const (
	linearScale = "linear"
	logScale    = "log"
)

func refuse(detail string, args ...any) error { return spec.Refuse("", detail, args...) }

// checkChoice refuses a value that is neither empty nor among the known ones.
func checkChoice(name, value string, known ...string) error {
	if value == "" || slices.Contains(known, value) {
		return nil
	}
	return refuse("%s is %.40q; choose from %s", name, value, strings.Join(known, ", "))
}

// logarithmic reports whether values of an extent go on a log scale: if that is asked
// for, or if nothing is asked, they and their limits are positive, and they span more than three decades.
func (o Options) logarithmic(e chart.Extent, l chart.Limits) bool {
	return o.Scale == logScale || o.Scale == "" && e.Least > 0 && e.Most > 1e3*e.Least && allowsLog(l)
}

func allowsLog(l chart.Limits) bool { return (!l.HasLow || l.Low > 0) && (!l.HasHigh || l.High > 0) }
