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
	step         float64 // on a log axis, of the grid that the values lie on
}

func (c classes) edge(i int) float64 {
	position := c.first + float64(i)*c.width
	if c.log {
		return math.Exp(position)
	}
	return position
}

// place counts the classes below a value, with a fraction of the one that it is in.
func (c classes) place(value float64) float64 {
	if c.log {
		value = math.Log(max(value, 0))
	}
	return (value - c.first) / c.width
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
	least, most := shown[0], shown[len(shown)-1]
	c := classes{log: true, count: classCount(len(shown)), step: min(gridStep(shown), least)}
	if most == least {
		c.count, c.step = 1, least/50
	}
	c.first = math.Log(least - c.step/2)
	c.width = (math.Log(most+c.step/2) - c.first) / float64(c.count)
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
	width, step := (most-least)/float64(classCount(len(sorted))), min(gridStep(sorted), most-least)
	c := classes{first: least - step/2, width: math.Ceil(width/step) * step}
	c.count = int((most-c.first)/c.width) + 1
	return c
}

// classCount is Rice's rule, up to 60.
func classCount(values int) int { return int(min(60, math.Ceil(2*math.Cbrt(float64(values))))) }

// gridStep is the least gap between rising values that is more than a rounding error.
func gridStep(sorted []float64) float64 {
	span := sorted[len(sorted)-1] - sorted[0]
	step := span
	for i, value := range sorted[1:] {
		if gap := value - sorted[i]; gap > 1e-9*span {
			step = min(step, gap)
		}
	}
	return step
}

// outline steps through the share of a total that the values have in each class.
func (c classes) outline(values []float64, total int) (s chart.Series) {
	shares := make([]float64, c.count)
	for _, value := range values {
		// Classes of logarithms cannot follow a grid, so a value is shared out over its step.
		from, to := c.place(value-c.step/2), c.place(value+c.step/2)
		if from == to && from >= 0 && from < float64(c.count) {
			shares[int(from)] += 1 / float64(total)
		}
		if from == to || !(c.place(value) >= 0 && c.place(value) <= float64(c.count)) {
			continue
		}
		for class := max(0, math.Floor(from)); class < min(to, float64(c.count)); class++ {
			shares[int(class)] += (min(to, class+1) - max(from, class)) / (to - from) / float64(total)
		}
	}
	s.Points = []chart.Point{{X: c.edge(0)}}
	for class, share := range shares {
		s.Points = append(s.Points, chart.Point{X: c.edge(class), Y: share}, chart.Point{X: c.edge(class + 1), Y: share})
	}
	s.Points = append(s.Points, chart.Point{X: c.edge(c.count)})
	return s
}
