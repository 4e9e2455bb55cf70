package chart_test

import (
	"fmt"
	"regexp"
	"strings"

	"waggle/internal/chart"
)

// A figure is filled in as plain data. Writing it chooses the ranges, the ticks and the sizes.
func Example() {
	curve := chart.Series{
		Label:  "measured",
		Style:  chart.CurveStyle(chart.RGB(0x0072b2), 0),
		Points: []chart.Point{{X: 0, Y: 1}, {X: 2, Y: 30, YError: 5}, {X: 5, Y: 1000, Flagged: true}},
	}
	figure := chart.Figure{
		X:      chart.Axis{Label: "days"},
		Y:      chart.Axis{Label: "count", Log: true},
		Panels: []chart.Panel{{Series: []chart.Series{curve}}},
		Legend: []chart.Series{curve, {Label: "estimated", Style: chart.FlaggedStyle}},
	}
	var svg strings.Builder
	if err := figure.Write(&svg, "svg"); err != nil {
		fmt.Println(err)
	}
	var texts []string
	for _, match := range regexp.MustCompile(`>([^<]+)</text>`).FindAllStringSubmatch(svg.String(), -1) {
		texts = append(texts, match[1])
	}
	fmt.Println(texts)
	// Output: [measured estimated 0 1 2 3 4 5 1 10 100 1000 days count]
}
