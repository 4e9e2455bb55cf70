package plot

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"waggle/internal/chart"
)

// Subject is what a figure draws. It is the last part of the route.
type Subject string

// The subjects.
const (
	OfResults      Subject = "results"
	OfTrajectories Subject = "trajectories"
	OfTimeCourse   Subject = "time-course"
	OfRealizations Subject = "realizations"
	OfDistribution Subject = "distribution"
	OfSnapshot     Subject = "snapshot"
	OfAnimation    Subject = "animation"
	OfFixedPoints  Subject = "fixed-points"
)

// Option is one choice for a figure. Its name is that of the query parameter, the flag and the keyword in Python.
type Option struct {
	Name  string
	Usage string // for a list of flags, with the name of the value between backquotes

	of      []Subject // that take it; nil for all
	instead string    // the nearest option, for a figure that does not take this one
	isText  bool      // an empty value is a choice, and not the default
	read    func(o *Options, value string) error
}

// Subjects that take the same options.
var (
	withAxes  = []Subject{OfResults, OfTrajectories, OfTimeCourse, OfRealizations, OfDistribution, OfFixedPoints}
	ofResults = []Subject{OfResults}
)

// AllOptions is the table of options, from which the API and the command line read them.
var AllOptions = []Option{
	{
		Name: "figure", of: []Subject{OfResults, OfTrajectories, OfFixedPoints},
		Usage: "the `kind` of figure", read: word(func(o *Options) *string { return &o.Figure }),
	},
	{
		Name: "x", of: []Subject{OfResults, OfRealizations, OfFixedPoints}, instead: "y",
		Usage: "the `column` along the figure (default: the axis with the most values)",
		read:  word(func(o *Options) *string { return &o.X }),
	},
	{
		Name: "y", of: []Subject{OfResults, OfTrajectories, OfTimeCourse, OfDistribution, OfFixedPoints}, instead: "x",
		Usage: "the `column` up the figure", read: word(func(o *Options) *string { return &o.Y }),
	},
	{
		Name: "z", of: ofResults, instead: "y",
		Usage: "the `column` that colours a map or a scatter (default: the main measure)",
		read:  word(func(o *Options) *string { return &o.Z }),
	},
	{
		Name: "by", of: ofResults, instead: "y",
		Usage: "the `axis` that gives the curves (default: the variants, or the responses)",
		read:  word(func(o *Options) *string { return &o.By }),
	},
	{Name: "cell", of: []Subject{OfFixedPoints}, Usage: "the `cell` that a portrait shows (default 0)", read: readCell},
	{
		Name: "scale", of: withAxes, Usage: "the `scale` of what is measured: linear or log (default: by its range)",
		read: scale(func(o *Options) *string { return &o.Scale }),
	},
	{
		Name: "xscale", of: withAxes, Usage: "the `scale` of the x axis: linear or log",
		read: scale(func(o *Options) *string { return &o.Along.Scale }),
	},
	{
		Name: "yscale", of: withAxes, Usage: "the `scale` of the y axis: linear or log",
		read: scale(func(o *Options) *string { return &o.Up.Scale }),
	},
	{
		Name: "xlim", of: withAxes, Usage: "the ends of the x axis, as `low,high`; either may be left out",
		read: limits(func(o *Options) *chart.Limits { return &o.Along.Limits }),
	},
	{
		Name: "ylim", of: withAxes, Usage: "the ends of the y axis, as `low,high`",
		read: limits(func(o *Options) *chart.Limits { return &o.Up.Limits }),
	},
	{
		Name: "zlim", of: ofResults, instead: "ylim", Usage: "the ends of the colour bar, as `low,high`",
		read: limits(func(o *Options) *chart.Limits { return &o.Colours.Limits }),
	},
	{
		Name: "xlabel", isText: true, Usage: "the `text` along the x axis",
		read: text(func(o *Options) *Text { return &o.Along.Label }),
	},
	{
		Name: "ylabel", isText: true, Usage: "the `text` along the y axis",
		read: text(func(o *Options) *Text { return &o.Up.Label }),
	},
	{
		Name: "zlabel", of: ofResults, instead: "ylabel", isText: true, Usage: "the `text` above the colour bar",
		read: text(func(o *Options) *Text { return &o.Colours.Label }),
	},
	{Name: "title", isText: true, Usage: "the `text` above the figure", read: text(func(o *Options) *Text { return &o.Title })},
	{
		Name: "width", Usage: "the figure's width in `mm` (default: 85 for a PDF, else by its panels)",
		read: number(30, 500, "millimetres", func(o *Options) *float64 { return &o.Size.Width }),
	},
	{
		Name: "height", Usage: "the figure's height in `mm` (default: by its panels)",
		read: number(20, 500, "millimetres", func(o *Options) *float64 { return &o.Size.Height }),
	},
	{
		Name: "fontsize", Usage: "the size of the ticks' and the legend's text in `points` (default: 7 to 9)",
		read: number(4, 36, "points", func(o *Options) *float64 { return &o.Size.Font }),
	},
	{Name: "layout", Usage: "the `layout` of the panels: wide, or narrow for one column (default wide)", read: readLayout},
}

// fixedChoices are values that a figure shows in any case, though it offers no choice of them.
var fixedChoices = map[Subject][]string{
	OfTrajectories: {"x=t"},
	OfTimeCourse:   {"x=t", "figure=curves"},
	OfRealizations: {"figure=histogram", "by=decision"},
	OfDistribution: {"x=f", "figure=curves"},
	OfFixedPoints:  {"by=response", "z=region"},
	OfSnapshot:     {"scale=linear"},
}

// AppliesTo reports whether some figure of a subject takes the option.
func (o Option) AppliesTo(s Subject) bool { return o.of == nil || slices.Contains(o.of, s) }

// ReadOptions takes the values of options by their names, and passes over other names. It refuses a wrong value, and an
// option that no figure of the subject takes. What depends on the data is refused when the figure is drawn.
func ReadOptions(s Subject, given map[string]string) (Options, error) {
	var o Options
	for _, option := range AllOptions {
		value, isGiven := given[option.Name]
		switch {
		case !isGiven, value == "" && !option.isText, slices.Contains(fixedChoices[s], option.Name+"="+value):
		case s == OfTrajectories && given["figure"] == PortraitKind && (option.Name == "x" || option.Name == "y"):
			if value != map[string]string{"x": "f_1", "y": "f_2"}[option.Name] {
				return o, refuse("%s does not apply to a portrait, which shows f_2 against f_1", option.Name)
			}
		case !option.AppliesTo(s):
			return o, option.refusal(s)
		default:
			if err := option.read(&o, value); err != nil {
				return o, refuse("%s is %.40q; %v", option.Name, value, err)
			}
		}
	}
	return o, cmp.Or(o.Along.check("x"), o.Up.check("y"))
}

// refusal names the nearest option that a subject takes, and all of them.
func (o Option) refusal(s Subject) error {
	var taken []string
	for _, other := range AllOptions {
		if other.AppliesTo(s) {
			taken = append(taken, other.Name)
		}
	}
	nearest := ""
	if slices.Contains(taken, o.instead) {
		nearest = fmt.Sprintf("did you mean %q? ", o.instead)
	}
	return refuse("%s does not apply to the figure of the %s; %sit takes %s",
		o.Name, strings.Replace(string(s), "-", " ", 1), nearest, strings.Join(taken, ", "))
}

func word(field func(*Options) *string) func(*Options, string) error {
	return func(o *Options, value string) error {
		*field(o) = value
		return nil
	}
}

func scale(field func(*Options) *string) func(*Options, string) error {
	return func(o *Options, value string) error {
		if *field(o) = value; value != linearScale && value != logScale {
			return errors.New("choose from linear, log")
		}
		return nil
	}
}

func text(field func(*Options) *Text) func(*Options, string) error {
	const longest = 200
	return func(o *Options, value string) error {
		*field(o) = Text{Words: value, IsGiven: true}
		switch {
		case !utf8.ValidString(value) || strings.ContainsFunc(value, unicode.IsControl):
			return errors.New("give one line of UTF-8 with no control characters, which is wrapped as needed")
		case utf8.RuneCountInString(value) > longest:
			return fmt.Errorf("the limit is %d characters", longest)
		}
		return nil
	}
}

func number(least, most float64, unit string, field func(*Options) *float64) func(*Options, string) error {
	return func(o *Options, value string) (err error) {
		if *field(o), err = strconv.ParseFloat(value, 64); err != nil || !(*field(o) >= least && *field(o) <= most) {
			return fmt.Errorf("give a number of %s from %v to %v", unit, least, most)
		}
		return nil
	}
}

func limits(field func(*Options) *chart.Limits) func(*Options, string) error {
	return func(o *Options, value string) error {
		l := field(o)
		end := func(typed string) (x float64, isGiven, isValid bool) {
			x, err := strconv.ParseFloat(strings.TrimSpace(typed), 64)
			return x, err == nil, strings.TrimSpace(typed) == "" || err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
		}
		low, high, isPair := strings.Cut(value, ",")
		var lowIsValid, highIsValid bool
		l.Low, l.HasLow, lowIsValid = end(low)
		l.High, l.HasHigh, highIsValid = end(high)
		switch {
		case !isPair || !lowIsValid || !highIsValid || !l.HasLow && !l.HasHigh:
			return errors.New(`give two finite numbers with a comma between them, such as "0,100", or one end, such as "0,"`)
		case !l.HasLow || !l.HasHigh:
			return nil
		case l.Low > l.High:
			return fmt.Errorf(`the lower limit comes first, as in "%v,%v"`, l.High, l.Low)
		case l.High-l.Low <= max(1e-6*math.Abs(l.High), 1e-300):
			return errors.New("the limits leave no range between them; move them apart")
		}
		return nil
	}
}

func readCell(o *Options, value string) (err error) {
	if o.Cell, err = strconv.Atoi(value); err != nil {
		return errors.New("give a whole number")
	}
	return nil
}

func readLayout(o *Options, value string) error {
	if o.Narrow = value == "narrow"; !o.Narrow && value != "wide" {
		return errors.New("choose from wide, narrow")
	}
	return nil
}

// otherNames are what users of other plotting libraries will try, by the option that they mean.
var otherNames = map[string]string{
	"xscale":   "logx xlog semilogx scalex loglog",
	"yscale":   "logy ylog semilogy scaley",
	"scale":    "log logz zlog zscale",
	"xlim":     "xmin xmax xrange xlimit xlimits limits lim tlim",
	"ylim":     "ymin ymax yrange ylimit ylimits",
	"zlim":     "zmin zmax zrange zlimit zlimits vmin vmax clim",
	"xlabel":   "xlab xtitle labelx label labels",
	"ylabel":   "ylab ytitle labely",
	"zlabel":   "zlab ztitle labelz clabel",
	"title":    "caption suptitle",
	"width":    "size figsize",
	"fontsize": "font fontpt textsize pointsize",
	"figure":   "kind",
	"by":       "hue",
}

// OptionCalled returns the option that a word, in lower case and without separators, is another name for, or "".
func OptionCalled(word string) string {
	for name, others := range otherNames {
		if slices.Contains(strings.Fields(others), word) {
			return name
		}
	}
	return ""
}
