package plot

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/compute"
	"waggle/internal/measure"
)

// readOptions takes pairs such as "xlim=0,1&title=A".
func readOptions(of Subject, pairs string) (Options, error) {
	given := map[string]string{}
	for pair := range strings.SplitSeq(pairs, "&") {
		name, value, _ := strings.Cut(pair, "=")
		given[name] = value
	}
	return ReadOptions(of, given)
}

// shaped is the figure of a spec's numbered results, with all options applied.
func shaped(t *testing.T, keys, pairs string, change func(*compute.Result)) (*chart.Figure, error) {
	s := specOf(t, keys)
	o, err := readOptions(OfResults, pairs)
	if err != nil {
		return nil, err
	}
	f, err := Results(s, o, numbered(s, change))
	if err != nil {
		return nil, err
	}
	return f, o.Finish(f)
}

const (
	fromZero = sharpSigmoid + `,"vary":{"inhibition":[0,0.1,0.2,0.4]}`
	smallMap = sharpSigmoid + `,"vary":{"inhibition":[0,0.1],"discovery":[0.1,0.2,0.3]}`
)

func TestOptionsShapeCurvesAndMaps(t *testing.T) {
	f, err := shaped(t, fromZero, "xscale=log&xlim=0.05,&ylim=,9&xlabel=rate&ylabel=&title=Mine&width=85&height=60&fontsize=7", nil)
	if err != nil || !f.X.Log || f.X.Limits != (chart.Limits{Low: 0.05, HasLow: true}) ||
		f.Y.Limits != (chart.Limits{High: 9, HasHigh: true}) || f.Size != (chart.Size{Width: 85, Height: 60, Font: 7}) {
		t.Fatalf("%+v: %v", f, err)
	}
	if texts := drawn(t, f); !strings.HasPrefix(texts, "Mine ") || !strings.HasSuffix(texts, " rate") {
		t.Error(texts)
	}
	f, err = shaped(t, smallMap, "figure=map&yscale=log&ylim=0.05,&zlim=2,5&zlabel=gain", nil)
	if err != nil || !f.IsLog(chart.Up) || f.Colours.Colour(5) != f.Colours.Colour(11) || f.Colours.Colour(4) == f.Colours.Colour(5) ||
		!strings.HasPrefix(drawn(t, f), "gain ") {
		t.Errorf("%+v: %v", f, err)
	}
}

func TestWrongValuesAreExplained(t *testing.T) {
	for keys, cases := range map[string]map[string]string{
		fromZero: {
			"xscale=ln":                "choose from linear, log",
			"xscale=log":               "x has the value 0; give xlim a positive lower end",
			"xscale=log&xlim=0,1":      "xlim has an end that is not positive",
			"scale=log&ylim=-1,":       "ylim has an end that is not positive",
			"scale=log&yscale=linear":  "give one",
			"xlim=2,1":                 `the lower limit comes first, as in "1,2"`,
			"xlim=1,1":                 "no range",
			"xlim=1,1.000000000000001": "no range",
			"xlim=,":                   "two finite numbers",
			"xlim=1":                   "two finite numbers",
			"ylim=0,inf":               "two finite numbers",
			"ylim=nan,1":               "two finite numbers",
			"ylim=1,2,3":               "two finite numbers",
			"xlim=5,":                  "nothing to draw: x runs from 0 to 0.4",
			"width=0":                  "millimetres from 30 to 500",
			"height=1e9":               "millimetres from 20 to 500",
			"fontsize=NaN":             "points from 4 to 36",
			"title=a\x00b":             "no control characters",
			"xlabel=\xff":              "UTF-8",
			"zlim=1,2":                 `no colour bar; did you mean "ylim"?`,
			"zlabel=a":                 `no colour bar; did you mean "ylabel"?`,
			"cell=3":                   "does not apply",

			"title=" + strings.Repeat("é", 201): "the limit is 200",
		},
		smallMap: {
			"figure=map&yscale=log":          "y has the value 0",
			"figure=map&zlim=50,60":          "nothing to draw: z runs from 1 to 11",
			"figure=map&scale=log&zlim=0,60": "set scale to linear",
		},
		`"seed":1`: {"xlim=0,1": "names and not numbers"},
	} {
		for pairs, want := range cases {
			if _, err := shaped(t, keys, pairs, nil); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%q: %v", pairs, err)
			}
		}
	}
}

func TestAnOptionOfAnotherFigureIsRefusedUnlessItAsksForWhatIsDrawn(t *testing.T) {
	for _, c := range []struct {
		of          Subject
		pairs, want string
	}{
		{OfTimeCourse, "z=f_1", `time course; did you mean "y"?`},
		{OfRealizations, "y=t_ss", `did you mean "x"?`},
		{OfSnapshot, "xlim=0,1", "it takes xlabel, ylabel, title, width"},
		{OfTrajectories, "figure=portrait&y=U", "does not apply to a portrait"},
		{OfTimeCourse, "x=t&scale=linear&z=", ""},
		{OfTrajectories, "figure=portrait&x=f_1&y=f_2", ""},
		{OfFixedPoints, "by=response", ""},
	} {
		if _, err := readOptions(c.of, c.pairs); (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestValuesWithWarningsDoNotSetTheColourRange(t *testing.T) {
	for keys, pairs := range map[string]string{
		smallMap: "figure=map",
		sharpSigmoid + `,"points":{"inhibition":[0.1,0.2,0.3,0.4,0.5,0.6],"discovery":[0.1,0.3,0.2,0.5,0.4,0.6]}`: "",
	} {
		colours := func(wild float64) *chart.ColourScale {
			f, err := shaped(t, keys, pairs, func(r *compute.Result) {
				if r.Cell.Index == 3 {
					r.Chi.Value, r.Warnings = wild, []measure.Warning{measure.Switching}
				}
			})
			if err != nil {
				t.Fatal(err)
			}
			return f.Colours
		}
		if tame, wild := colours(3), colours(1e6); tame.Colour(7) != wild.Colour(7) || wild.Colour(1e6) != wild.Colour(11) {
			t.Errorf("%s: one value with a warning changes the colours", keys)
		}
		if f, err := shaped(t, keys, pairs, flagSome); err != nil || f.Colours.Colour(5) == f.Colours.Colour(7) {
			t.Errorf("%s: where all have warnings, they get one colour: %v", keys, err)
		}
	}
}

func TestNoPanelShowsOnlyTheBaselinesChi(t *testing.T) {
	s := specOf(t, fromZero+`,"variants":[{"label":"a"},{"label":"b","parameters":{"discovery":0.2}}]`)
	for _, name := range []string{"", "chi"} {
		view := numbered(s, func(r *compute.Result) { r.Ratio = r.Chi })
		view.Ratio, _ = compute.NewRatio(s, name)
		f, err := Results(s, Options{Y: map[string]string{"": "chi"}[name]}, view)
		if err != nil || !slices.Equal(titles(f), []string{"sigmoid(0.3,500)"}) {
			t.Errorf("with the ratio of %q: %v, %v", name, titles(f), err)
		}
	}
}

func TestTMaxNamesTheAxisThatItFollows(t *testing.T) {
	const keys = sharpSigmoid + `,"t_max":"T","vary":{"T":[20,50],"inhibition":[0.1,0.2,0.3]}`
	f, err := shaped(t, keys, "x=t_max", nil)
	if err != nil || !slices.Equal(coordinates(f.Panels[0].Series[0]), [][2]float64{{20, 1}, {50, 7}}) {
		t.Fatalf("%+v: %v", f, err)
	}
	f, err = shaped(t, keys, "x=inhibition&y=t_max", nil)
	if err != nil || f.Panels[0].Raster == nil || !strings.HasPrefix(f.Y.Label, "run length") {
		t.Errorf("%+v: %v", f, err)
	}
}

// courseOf is a time course up to t = 1000, in which every population has the same mean and spread.
func courseOf(t *testing.T, mean, sd func(t float64) float64) *analysis.TimeCourse {
	course := &analysis.TimeCourse{Cell: specOf(t, `"seed":1`).Cell(0), Size: 10_000, Counted: 10_000}
	var means, sds []float64
	for edge := range 5001 {
		now := float64(edge) / 5
		course.Times, means, sds = append(course.Times, now), append(means, mean(now)), append(sds, sd(now))
	}
	course.Mean, course.SD = analysis.Path{means, means, means}, analysis.Path{sds, sds, sds}
	course.Q10, course.Q90 = course.Mean, course.Mean
	return course
}

func TestATimeCourseEndsSoonAfterItsLastChange(t *testing.T) {
	rise := func(scale float64) func(float64) float64 {
		return func(t float64) float64 { return 0.5 * (1 - math.Exp(-t/scale)) }
	}
	quiet := func(float64) float64 { return 0.01 }
	for name, c := range map[string]struct {
		mean, sd   func(float64) float64
		pairs      string
		first, end float64
	}{
		// The rise is within 2% of its end from t = 5 ln 50 = 19.6. The spread, with its error, is from 50 ln(0.5/0.03) = 141.
		"a quick rise":        {mean: rise(5), sd: quiet, end: 30},
		"a tie broken slowly": {mean: rise(5), sd: rise(50), end: 250},
		"a drift":             {mean: func(t float64) float64 { return rise(5)(t) + t/1e4 }, sd: quiet, end: 1000},
		"a late jump":         {mean: func(t float64) float64 { return rise(5)(t) + 0.1*math.Floor(t/990) }, sd: quiet, end: 1000},
		"an oscillation":      {mean: func(t float64) float64 { return 0.5 + 0.1*math.Sin(t) }, sd: quiet, end: 1000},
		"limits":              {mean: rise(5), sd: quiet, pairs: "xlim=0,", end: 1000},
		"a log axis":          {mean: rise(5), sd: quiet, pairs: "xscale=log", first: 0.2, end: 1000},
	} {
		o, _ := readOptions(OfTimeCourse, c.pairs)
		f, err := TimeCourse(courseOf(t, c.mean, c.sd), o)
		if err := cmp.Or(err, o.Finish(f)); err != nil {
			t.Fatal(name, err)
		}
		shown := f.Values(chart.Along)
		if shown.Least != c.first || shown.Most != c.end || strings.Contains(f.Note, "xlim=0,1000") != (c.end < 1000) {
			t.Errorf("%s: t from %v to %v, with the note %q", name, shown.Least, shown.Most, f.Note)
		}
	}
}

func TestClassesOfLogarithmsShowNoCombOfAGrid(t *testing.T) {
	var values []float64
	for i := range 2000 {
		values = append(values, float64(10+i/100))
	}
	c, err := chooseClasses(values, AxisOptions{Scale: logScale})
	if err != nil {
		t.Fatal(err)
	}
	// An even spread from 9.5 to 29.5 gives each class its share of that width.
	for class, points := 0, c.outline(values, len(values)).Points; class < c.count; class++ {
		if got, want := points[1+2*class].Y, (c.edge(class+1)-c.edge(class))/20; math.Abs(got/want-1) > 0.05 {
			t.Errorf("class %d has %v, want %v", class, got, want)
		}
	}
}
