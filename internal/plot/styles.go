package plot

import (
	"slices"

	"waggle/internal/chart"
	"waggle/internal/model"
	"waggle/internal/spec"
)

var (
	// responseColours are Okabe and Ito's, without the yellow, then three of Paul Tol's.
	// All stay distinct with colour blindness. As in the paper, sigmoids are blue and bounded ones warm.
	responseColours = []uint32{
		0x000000, 0x56b4e9, 0x0072b2, 0xe69f00, 0xd55e00, 0x009e73, 0xcc79a7, 0x999933, 0x332288, 0x882255,
	}
	// optionColours follow Paul Tol's muted scheme.
	optionColours = []uint32{0xcc6677, 0x332288, 0x117733, 0xddaa33, 0xaa4499, 0x44aa99, 0x882255, 0x999933, 0x88ccee}
)

// responseStyles gives the linear response and the paper's four the same look in
// every sweep. Other responses take the next looks in their order.
func responseStyles(responses []spec.Response) (styles []chart.Style) {
	next := len(model.PaperResponses) + 1
	for _, r := range responses {
		i := 1 + slices.IndexFunc(model.PaperResponses, func(p model.Response) bool {
			return p.Type == r.Type && p.Threshold == r.Threshold && p.Steepness == r.Steepness
		})
		if i == 0 && r.Type != model.Linear {
			i, next = next, next+1
		}
		styles = append(styles, chart.CurveStyle(chart.RGB(responseColours[i%len(responseColours)]), i))
	}
	return styles
}

// populationStyle is grey for the uncommitted.
func populationStyle(population int) chart.Style {
	if population == 0 {
		return chart.Style{Colour: chart.RGB(0x999999), Width: 1.3}
	}
	return chart.Style{Colour: chart.RGB(optionColours[(population-1)%len(optionColours)]), Width: 1.3}
}
