package plot

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"waggle/internal/analysis"
	"waggle/internal/chart"
	"waggle/internal/measure"
	"waggle/internal/report"
	"waggle/internal/report/table"
)

// Histogram draws how a measure is spread over a cell's realizations, with an outline for each option chosen.
func Histogram(r *analysis.Realizations, o Options) (*chart.Figure, error) {
	s := r.Cell.Traits
	name, read, err := chooseRealizationColumn(s, o.X)
	if err = cmp.Or(err, checkChoice("scale", o.Scale, linearScale, logScale)); err != nil {
		return nil, err
	}
	if r.Size == 0 {
		return nil, nothingFinished()
	}
	byOption := map[int][]float64{} // 0 is none
	var values []float64
	for one, err := range r.All {
		if err != nil {
			return nil, err
		}
		option := one.Leader
		if s.HasQuorum {
			option = one.Decision
		}
		if value := read(one); !math.IsNaN(value) {
			byOption[option], values = append(byOption[option], value), append(values, value)
		}
	}
	if len(values) == 0 {
		return nil, refuse("there is nothing to draw: no realization has a value of %s", name)
	}
	slices.Sort(values)
	f := &chart.Figure{
		X:      chart.Axis{Label: columnLabel(nil, name)},
		Y:      chart.Axis{Label: "share of the realizations", Log: o.Scale == logScale},
		Panels: []chart.Panel{{Title: r.Cell.Describe()}},
	}
	classes, err := chooseClasses(values, o.Along)
	if err != nil {
		return nil, err
	}
	for _, option := range slices.Sorted(maps.Keys(byOption)) {
		outline := classes.outline(byOption[option], r.Size)
		outline.Label, outline.Style = optionShare(option, len(byOption[option]), r.Size), populationStyle(option)
		outline.Style.Filled, outline.Style.Width = true, 1
		f.Panels[0].Series = append(f.Panels[0].Series, outline)
		if s.HasQuorum || s.HasPlateau && s.Options > 0 { // else no option is known
			f.Legend = append(f.Legend, outline)
		}
	}
	f.AddNote("%s", report.DescribeSample(r.Size, r.Counted))
	if lacking := r.Size - len(values); lacking > 0 && name == "t_quorum" {
		f.AddNote("%s did not decide.", table.Grouped(lacking))
	} else if lacking > 0 {
		f.AddNote("%s have no value.", table.Grouped(lacking))
	}
	if shown, _ := slices.BinarySearch(values, classes.edge(0)); shown > 0 {
		f.AddNote("%s lie before the axis.", table.Grouped(shown))
	}
	if shown, _ := slices.BinarySearch(values, classes.edge(classes.count)); shown < len(values) {
		f.AddNote("%s lie beyond the axis, up to %.3g.", table.Grouped(len(values)-shown), values[len(values)-1])
	}
	return f, nil
}

func optionShare(option, count, of int) string {
	name := "no option"
	if option > 0 {
		name = fmt.Sprint("option ", option)
	}
	return fmt.Sprintf("%s (%.3g%%)", name, 100*float64(count)/float64(of))
}

// chooseRealizationColumn defaults to the time to the quorum or the first condition, and else to the settling time.
func chooseRealizationColumn(s measure.Traits, x string) (name string, read func(measure.Realization) float64, err error) {
	var names []string
	readers := map[string]func(measure.Realization) float64{}
	add := func(name string, read func(measure.Realization) float64) {
		names, readers[name] = append(names, name), read
	}
	if s.HasQuorum {
		add("t_quorum", func(r measure.Realization) float64 { return r.TQuorum })
	}
	for i, name := range s.Reached {
		add(measure.TimeColumn(name), func(r measure.Realization) float64 { return r.Reached[i] })
	}
	if s.HasPlateau && s.Options > 0 {
		add("t_ss", func(r measure.Realization) float64 { return r.TSS })
		add("p_best", func(r measure.Realization) float64 { return r.PBest })
	}
	if s.Observes() {
		for i, name := range s.Observed {
			add(name, func(r measure.Realization) float64 { return r.Observed[i] })
		}
	}
	if name = cmp.Or(x, names[0]); readers[name] == nil {
		return "", nil, refuse("x is %.40q; choose from %s", x, strings.Join(names, ", "))
	}
	return name, readers[name], nil
}

// classes are equal intervals that follow each other, of the values or of their logarithms.
type classes struct {
	first, width float64
	count        int
	log          bool
}

func (c classes) edge(i int) float64 {
	position := c.first + float64(i)*c.width
	if c.log {
		return math.Exp(position)
	}
	return position
}

// of is the class of a value, which may be none of the count.
func (c classes) of(value float64) float64 {
	if c.log {
		value = math.Log(max(value, 0))
	}
	return math.Floor((value - c.first) / c.width)
}

// chooseClasses covers those of some rising values that are within an axis's limits, evenly along it.
func chooseClasses(sorted []float64, a AxisOptions) (classes, error) {
	shown := slices.DeleteFunc(slices.Clone(sorted), func(value float64) bool { return !a.Limits.Hold(value) })
	switch {
	case len(shown) == 0:
		return classes{}, nothingWithin("x", chart.Extent{Least: sorted[0], Most: sorted[len(sorted)-1]})
	case a.Scale != logScale:
		return newClasses(shown, a.Limits.HasHigh), nil
	case shown[0] <= 0:
		return classes{}, notPositive("x", shown[0])
	}
	for i, value := range shown {
		shown[i] = math.Log(value)
	}
	c := newClasses(shown, true)
	c.log = true
	return c, nil
}

// newClasses covers rising values. Unless the tail is kept, it leaves off a thin one that would more than double the axis.
func newClasses(sorted []float64, keepsTail bool) classes {
	least, most := sorted[0], sorted[len(sorted)-1]
	if bulk := sorted[len(sorted)-1-len(sorted)/200]; !keepsTail && most-bulk > bulk-least && bulk > least {
		most = bulk
	}
	if most == least {
		width := max(math.Abs(least), 1) / 50
		return classes{first: least - width/2, width: width, count: 1}
	}
	// Settling times lie on a grid. Classes that held unequal numbers of its points would show as a comb.
	width, step := (most-least)/min(60, math.Ceil(2*math.Cbrt(float64(len(sorted))))), most-least
	for i, value := range sorted[1:] {
		if gap := value - sorted[i]; gap > 1e-6*width {
			step = min(step, gap)
		}
	}
	c := classes{first: least - step/2, width: math.Ceil(width/step) * step}
	c.count = int((most-c.first)/c.width) + 1
	return c
}

// outline steps through the share of a total that the values have in each class.
func (c classes) outline(values []float64, total int) (s chart.Series) {
	shares := make([]float64, c.count)
	for _, value := range values {
		if class := c.of(value); class >= 0 && class < float64(c.count) {
			shares[int(class)] += 1 / float64(total)
		}
	}
	s.Points = []chart.Point{{X: c.edge(0)}}
	for class, share := range shares {
		s.Points = append(s.Points, chart.Point{X: c.edge(class), Y: share}, chart.Point{X: c.edge(class + 1), Y: share})
	}
	s.Points = append(s.Points, chart.Point{X: c.edge(c.count)})
	return s
}
