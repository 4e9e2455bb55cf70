package plot

import (
	"slices"

	"waggle/internal/chart"
	"waggle/internal/design"
)

// A sweep's curves are the responses of its variants. Within one panel of the grid, they are spread over layers, which
// stand side by side, and over the series of a layer.

// spread is what tells the series of a layer apart.
type spread int

const (
	overResponses spread = iota // in a layer for each variant
	overVariants                // in a layer for each response
	overNothing                 // each curve is a layer
)

// slot is a place where a curve is drawn. If several states are drawn, the curve has a slot for each.
type slot struct{ layer, series, state int }

// arrangement says where each curve is drawn.
type arrangement struct {
	titles []string       // of the layers
	series []chart.Series // of each layer, without points
	slots  [][]slot       // by curve
}

// arrange places those of a sweep's curves that are shown.
func arrange(s *design.Sweep, by spread, shown func(design.Curve) bool) arrangement {
	curves := s.Curves()
	a := arrangement{slots: make([][]slot, len(curves))}
	var variants, responses []int
	// Among variants, one that has no response to choose is compared with every response of the others. Its ratio
	// is not, since that is to the linear response alone.
	isEverywhere := func(c design.Curve) bool {
		return by == overVariants && shown(design.Curve{}) && !s.Cell(s.IndexOf(c, 0)).Traits.HasResponse
	}
	for _, c := range curves {
		if shown(c) && !slices.Contains(variants, c.Variant) {
			variants = append(variants, c.Variant)
		}
		if shown(c) && !isEverywhere(c) && !slices.Contains(responses, c.Response) {
			responses = append(responses, c.Response)
		}
	}
	if responses == nil {
		responses = []int{0}
	}
	for i, c := range curves {
		variant, response := slices.Index(variants, c.Variant), slices.Index(responses, c.Response)
		switch {
		case !shown(c):
		case by == overNothing:
			a.slots[i], a.titles = []slot{{layer: len(a.titles)}}, append(a.titles, curveTitle(s, c))
		case by == overResponses:
			a.slots[i] = []slot{{layer: variant, series: response}}
		case isEverywhere(c):
			for layer := range responses {
				a.slots[i] = append(a.slots[i], slot{layer: layer, series: variant})
			}
		default:
			a.slots[i] = []slot{{layer: response, series: variant}}
		}
	}
	switch looks := responseStyles(s.Responses); by {
	case overResponses:
		for _, v := range variants {
			a.titles = append(a.titles, s.Variants[v].Label)
		}
		for _, r := range responses {
			a.series = append(a.series, chart.Series{Label: s.Responses[r].Name(), Style: looks[r]})
		}
	case overVariants:
		for _, r := range responses {
			a.titles = append(a.titles, responseTitle(s, r))
		}
		for _, v := range variants {
			a.series = append(a.series, chart.Series{Label: s.Variants[v].Label, Style: variantStyle(v)})
		}
	case overNothing: // the titles are there, and an axis gives the series
	}
	return a
}

// curveTitle names a curve by its variant, and by its response unless that is the variant's only one.
func curveTitle(s *design.Sweep, c design.Curve) string {
	v := s.Variants[c.Variant]
	if len(v.Responses) == 1 {
		return v.Label
	}
	return joinTitle(v.Label, v.Responses[c.Place].Name())
}

// variantColours are Okabe and Ito's, with the most distinct first, and then three of Paul Tol's.
var variantColours = []uint32{
	0x000000, 0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x999933, 0x332288, 0x882255,
}

func variantStyle(variant int) chart.Style {
	return chart.CurveStyle(chart.RGB(variantColours[variant%len(variantColours)]), variant)
}
