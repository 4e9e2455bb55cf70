package plot

import (
	"cmp"
	"slices"

	"waggle/internal/chart"
)

// Finish applies the options that mean the same for every figure: scales, limits, labels, the title and the size.
// It refuses those for which this figure has no part.
func (o Options) Finish(f *chart.Figure) error {
	f.Narrow, f.Size, f.Title, f.Metadata = o.Narrow, o.Size, o.Title.Words, o.Origin.metadata()
	if o.Title.IsGiven && len(f.Panels) == 1 && f.Panels[0].Scene == nil { // a scene's own title is its time
		f.Panels[0].Title = ""
	}
	if err := o.checkParts(f); err != nil {
		return err
	}
	o.Along.Label.replace(&f.X.Label)
	o.Up.Label.replace(&f.Y.Label)
	if f.Colours != nil {
		o.Colours.Label.replace(&f.Colours.Axis.Label)
	}
	if len(f.Panels) == 0 || f.Panels[0].Scene != nil {
		return nil
	}
	isMeasured := !f.Square // else both axes are a plane's
	if isMeasured && !f.Y.Log {
		o.Up.Scale = cmp.Or(o.Up.Scale, o.Scale)
	}
	if err := cmp.Or(o.Along.apply(f, chart.Along, "x", false), o.Up.apply(f, chart.Up, "y", isMeasured)); err != nil {
		return err
	}
	if isMeasured && f.Y.Log && !o.Up.Limits.HasLow && hidesValues(f) {
		f.AddNote("Values that are not positive have no place on a log scale.")
	}
	return nil
}

// checkParts refuses an option for a part that the figure lacks.
func (o Options) checkParts(f *chart.Figure) error {
	hasArrows := slices.ContainsFunc(f.Panels, func(p chart.Panel) bool { return p.Arrows != nil })
	switch {
	case f.NoAxes && (o.Along.Label.Words != "" || o.Up.Label.Words != ""):
		return refuse(`xlabel and ylabel do not apply, as only an arena is drawn with axes; did you mean "title"?`)
	case f.Colours == nil && o.Colours.Limits != chart.Limits{}:
		return refuse(`zlim does not apply, as this figure has no colour bar; did you mean "ylim"?`)
	case f.Colours == nil && o.Colours.Label.IsGiven:
		return refuse(`zlabel does not apply, as this figure has no colour bar; did you mean "ylabel"?`)
	case f.X.Categories != nil && (o.Along.Scale != "" || o.Along.Limits != chart.Limits{}):
		return refuse(`xscale and xlim do not apply, as the x axis has names and not numbers; did you mean "yscale" or "ylim"?`)
	case hasArrows && slices.Contains([]string{o.Scale, o.Along.Scale, o.Up.Scale}, logScale):
		return refuse(`a log scale does not apply to a portrait, whose arrows need linear axes; did you mean "xlim" or "ylim"?`)
	case f.Square && f.Colours == nil && o.Scale == logScale:
		return refuse(`scale does not apply, as this figure shows no measure; did you mean "xscale" or "yscale"?`)
	case !f.Square && o.Scale != "" && o.Up.Scale != "" && o.Scale != o.Up.Scale:
		return refuse("scale is %s and yscale is %s, but both are of the y axis here; give one", o.Scale, o.Up.Scale)
	}
	return nil
}

// apply gives an axis its scale and limits. A log scale may hide measured values, but not those of a parameter, unless
// the limits leave them out.
func (a AxisOptions) apply(f *chart.Figure, d chart.Direction, letter string, isMeasured bool) error {
	values := f.Values(d)
	switch {
	case a.Scale != logScale:
	case values.Most <= 0:
		return refuse("the %s axis cannot be logarithmic, as none of its values is positive", letter)
	case values.Least <= 0 && !isMeasured && !a.Limits.HasLow:
		return notPositive(letter, values.Least)
	}
	if a.Scale != "" {
		f.SetLog(d, a.Scale == logScale)
	}
	if err := checkLimits(letter, a.Limits, f.IsLog(d)); err != nil {
		return err
	}
	if !a.Limits.Overlap(values) {
		return nothingWithin(letter, values)
	}
	f.Axis(d).Limits = a.Limits
	return nil
}

func notPositive(letter string, value float64) error {
	return refuse("%sscale is log, but %[1]s has the value %.4g; give %[1]slim a positive lower end to leave it out",
		letter, value)
}

func nothingWithin(letter string, values chart.Extent) error {
	return refuse("%slim leaves nothing to draw: %[1]s runs from %.4g to %.4g", letter, values.Least, values.Most)
}

// check needs no data, so a wrong pair of options is refused before anything is computed.
func (a AxisOptions) check(letter string) error {
	return checkLimits(letter, a.Limits, a.Scale == logScale)
}

// checkLimits refuses an end that has no place on a log scale.
func checkLimits(letter string, l chart.Limits, log bool) error {
	if !log || allowsLog(l) {
		return nil
	}
	option := letter + "scale"
	if letter == "z" {
		option = "scale"
	}
	return refuse("%slim has an end that is not positive, and its scale is logarithmic; raise it, or set %s to linear",
		letter, option)
}

// hidesValues reports whether a curve has a point that a log scale cannot show. An outline just reaches the foot.
func hidesValues(f *chart.Figure) bool {
	for _, panel := range f.Panels {
		for _, s := range panel.Series {
			if !s.Style.Filled && slices.ContainsFunc(s.Points, func(p chart.Point) bool { return p.Y <= 0 }) {
				return true
			}
		}
	}
	return false
}
