package render_test

import (
	"bytes"
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/host/contract"
	"waggle/internal/measure"
	"waggle/internal/render"
	"waggle/internal/sim/mixed"
	"waggle/internal/testkit/sweeptest"
)

func underAnyRule(results []compute.Result) func(measure.Rule) compute.Results {
	return func(measure.Rule) compute.Results {
		return func(yield func(compute.Result, error) bool) {
			for _, r := range results {
				if !yield(r, nil) {
					return
				}
			}
		}
	}
}

func TestStudiesAreDrawnAndTabled(t *testing.T) {
	const (
		variants = `"parameters":{"quality":[9,10],"quorum":0.6,"swarm_size":40},"vary":{"interdependence":[0.3,0.5,0.7]},
			"responses":[{"type":"sigmoid","threshold":0.3,"steepness":10}],"variants":[{"label":"first"},
			{"label":"lower quorum","parameters":{"quorum":0.55}},{"label":"no sigma","model":{"states":{"U":"rest","A[i]":1},
			"transitions":["U -> A[i] @ quality[i] * U * (0.1 + A[i]) / N / 10","A[i] -> U @ A[i] / 20"]}}]`
		points = `"parameters":{"quality":[9,10],"swarm_size":200},"responses":[],
			"points":{"interdependence":[0.1,0.9,0.4,0.6,0.75],"inhibition":[3,1,0.1,2,0.5]}`
		options = `"parameters":{"quality":"if(i == 1, 10, 8)","interdependence":0.6,"swarm_size":100},"vary":{"options":[2,3,4]},
			"responses":[]`
	)
	for name, c := range map[string]struct {
		keys, ratio string
		options     render.Options
		fixedPoints bool
		want        []string // in the figure
	}{
		"variants":  {keys: variants, want: []string{"first", "lower quorum", "no sigma", "sigmoid(0.3,10)"}},
		"ratio":     {keys: variants, ratio: "t_quorum", want: []string{"ratio of time", "no sigma"}},
		"responses": {keys: variants, options: render.Options{By: "response"}, want: []string{"no sigma", "linear"}},
		"scatter":   {keys: points, options: render.Options{Y: "p_best"}, want: []string{"interdependence", "inhibition"}},
		"against":   {keys: points, options: render.Options{X: "inhibition", Y: "p_best"}, want: []string{"inhibition"}},
		"options":   {keys: options, options: render.Options{Y: "p_best"}, want: []string{"options n"}},
		"branches":  {keys: variants, fixedPoints: true, want: []string{"no sigma", "stable"}},
		"phases":    {keys: points, fixedPoints: true, want: []string{"inhibition", "deadlock"}},
		"counts":    {keys: options, fixedPoints: true, want: []string{"options n"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := sweeptest.Read(t, c.keys+`,"seed":1,"realizations":64,"t_max":100`)
			report := render.FixedPoints(t.Context(), s, c.options, mixed.Portable)
			if !c.fixedPoints {
				under := underAnyRule(sweeptest.Results(t, s))
				report = sweeptest.Must(render.Sweep{Spec: s, Under: under}.WithRatio(t.Context(), c.ratio)).Results(c.options)
			}
			written := map[contract.Format]string{}
			for _, format := range []contract.Format{contract.FormatSvg, contract.FormatCsv, contract.FormatTable} {
				var out bytes.Buffer
				if err := report.Write(&out, format); err != nil {
					t.Fatal(err)
				}
				written[format] = out.String()
			}
			for _, want := range c.want {
				if !strings.Contains(written[contract.FormatSvg], want) {
					t.Errorf("the figure lacks %q", want)
				}
			}
			header, _, _ := strings.Cut(written[contract.FormatCsv], "\n")
			if strings.Contains(header, "cell,variant,") != s.HasVariants() || strings.Contains(header, "ratio_sem") != (c.ratio != "") {
				t.Errorf("the columns are %s", header)
			}
		})
	}
}
