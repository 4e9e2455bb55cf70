package plot

import (
	"image/color"
	"math"

	"waggle/internal/chart"
)

// coloured is a reading of the measure, with its colour unless it has no value.
type coloured struct {
	panel, along, up int
	value            float64
	flagged          bool
	colour           color.NRGBA
}

func (c coloured) isMissing() bool { return math.IsNaN(c.value) }

// colourReadings gives the figure its colour scale, and returns the readings at the places that it shows.
// Values with a warning may be wild, so they set the range only if there are no others.
func (p *resultsPlot) colourReadings(shows func(along, up int) bool) ([]coloured, error) {
	var readings []coloured
	all, trusted := chart.EmptyExtent(), chart.EmptyExtent()
	err := p.read(func(r reading) {
		if !shows(r.along, r.up) {
			return
		}
		value, _ := r.measure.read(r.row)
		readings = append(readings, coloured{panel: r.panel, along: r.along, up: r.up, value: value, flagged: r.flagged})
		p.noteValue(value, r.flagged)
		if all.Include(value); !r.flagged {
			trusted.Include(value)
		}
	})
	if err != nil || !p.hasValue {
		return nil, err
	}
	if trusted == chart.EmptyExtent() {
		trusted = all
	}
	if !p.options.Colours.Limits.Overlap(all) {
		return nil, nothingWithin("z", all)
	}
	if p.figure.Colours, err = p.colourScale(trusted); err != nil {
		return nil, err
	}
	for i, r := range readings {
		if !r.isMissing() {
			readings[i].colour = p.figure.Colours.Colour(r.value)
		}
	}
	return readings, nil
}

func (p *resultsPlot) colourScale(values chart.Extent) (*chart.ColourScale, error) {
	o, newScale := p.options, chart.NewColourScale
	bar := chart.Axis{Label: p.valueAxis().Label, Log: o.logarithmic(values, o.Colours.Limits), Limits: o.Colours.Limits}
	if p.isRatio() {
		bar.Log, newScale = o.Scale == logScale || o.Scale == "" && allowsLog(bar.Limits), chart.NewRatioScale
	}
	if err := checkLimits("z", bar.Limits, bar.Log); err != nil {
		return nil, err
	}
	return newScale(bar, values), nil
}
