package web

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/measure"
	"waggle/internal/spec"
)

var (
	// drawingParameters change a figure and not its table.
	drawingParameters = []string{"figure", "x", "y", "z", "by", "scale"}
	// figureParameters are passed on from a sweep's page to its figure.
	figureParameters = append([]string{"settling", "ratio"}, drawingParameters...)
)

// choices are the values of figureParameters on a page.
type choices struct{ url.Values }

func choicesOf(r *http.Request) choices {
	chosen := choices{url.Values{"settling": {string(contract.SettlingFluctuation)}}}
	for _, name := range figureParameters {
		if value := r.FormValue(name); value != "" {
			chosen.Set(name, value)
		}
	}
	return chosen
}

func (c choices) settling() contract.Settling { return contract.Settling(c.Get("settling")) }

// with is the address of the same page with one choice changed. The empty value stands for the default.
func (c choices) with(name, value string) string {
	changed := maps.Clone(c.Values)
	changed.Set(name, value)
	if value == "" {
		changed.Del(name)
	}
	return "?" + changed.Encode()
}

// without leaves some choices to their defaults.
func (c choices) without(names ...string) choices {
	rest := maps.Clone(c.Values)
	for _, name := range names {
		rest.Del(name)
	}
	return choices{rest}
}

// menu is a row of links, each of which gives one parameter another value.
type menu struct {
	Label string
	Links []link
}

type link struct {
	Label, Address string
	Current        bool
}

// menuOf labels each value with its words, or else with itself. Its links also undo the choices that would hide or
// contradict the new one.
func (c choices) menuOf(label, parameter string, values []string, words map[string]string, undone ...string) menu {
	m := menu{Label: label}
	for _, value := range values {
		m.Links = append(m.Links, link{
			Label:   cmp.Or(words[value], value, "automatic"),
			Address: c.without(undone...).with(parameter, value),
			Current: value == c.Get(parameter),
		})
	}
	return m
}

// menus offers only what the sweep has.
func (c choices) menus(s *design.Sweep, rule measure.Rule) []menu {
	measures, words := mainMeasures(s, rule)
	shown := "y"
	if c.showsScatter(s) {
		shown = "z"
	}
	menus := []menu{c.menuOf("Show", shown, measures, words)}
	divisible := slices.DeleteFunc(slices.Clone(measures), func(name string) bool {
		_, err := compute.NewRatio(s, name)
		return err != nil || name == "chi" && !s.HasVariants() // which is such a ratio already
	})
	words[""] = "nothing"
	menus = append(menus,
		c.menuOf("Ratio of", "ratio", divisible, words, shown),
		c.menuOf("Settling rule", "settling", settlingRules(s), nil))
	if len(s.Listed()) > 1 {
		menus = append(menus, c.pointMenus(s)...)
	} else {
		menus = append(menus, c.gridMenus(s)...)
	}
	return slices.DeleteFunc(menus, func(m menu) bool { return len(m.Links) < 2 })
}

func (c choices) showsScatter(s *design.Sweep) bool {
	return len(s.Listed()) > 1 && c.Get("figure") != "curves"
}

// pointMenus lay out the figure of a list of points with several parameters.
func (c choices) pointMenus(s *design.Sweep) []menu {
	listed := choicesAmong(s.Listed())
	but := func(other string) []string {
		return slices.DeleteFunc(slices.Clone(listed), func(name string) bool { return name != "" && name == c.Get(other) })
	}
	kinds := map[string]string{"": "a scatter", "curves": "the measure against a parameter"}
	draw := c.menuOf("Draw", "figure", []string{"", "curves"}, kinds, drawingParameters...)
	draw.Links[1].Address += "&x=" + url.QueryEscape(listed[1])
	if !c.showsScatter(s) {
		return []menu{draw, c.menuOf("Along", "x", listed[1:], nil)}
	}
	return []menu{draw, c.menuOf("Along", "x", but("y"), nil), c.menuOf("Up", "y", but("x"), nil)}
}

// gridMenus lay out any other figure.
func (c choices) gridMenus(s *design.Sweep) (menus []menu) {
	curves := []string{""}
	if axes := choicesAmong(s.Axes); len(s.Axes) > 1 {
		menus = []menu{
			c.menuOf("Draw", "figure", []string{"", "curves", "map"}, nil, "by"),
			c.menuOf("Along", "x", axes, nil, "by"),
		}
		if c.Get("figure") == "curves" {
			curves = slices.DeleteFunc(slices.Clone(axes), func(name string) bool { return name != "" && name == c.Get("x") })
		}
	}
	if s.HasVariants() && len(s.Responses) > 1 && c.Get("figure") != "map" {
		curves = append(curves, "response")
	}
	return append(menus, c.menuOf("A curve for each", "by", curves, nil))
}

// choicesAmong lists the default, and then the names of some axes.
func choicesAmong(axes []spec.Axis) []string {
	names := []string{""}
	for _, a := range axes {
		names = append(names, a.Name)
	}
	return names
}

// mainMeasures lists the default, and then the measures that the table for people has, with their words.
func mainMeasures(s *design.Sweep, rule measure.Rule) (names []string, words map[string]string) {
	names, words = []string{""}, map[string]string{}
	for _, column := range measure.ForPeople(rule, s.AllTraits()...) {
		if column.Name == "realizations" || column.Name == "chi" && len(s.Responses) == 1 {
			continue
		}
		names, words[column.Name] = append(names, column.Name), column.Label
		if end := strings.LastIndexByte(column.Label, ' '); column.Subscript != "" && end > 0 {
			words[column.Name] = column.Label[:end] // a symbol means little without its subscript
		}
	}
	return names, words
}

// settlingRules lists those that make a difference to a spec.
func settlingRules(s *design.Sweep) []string {
	rules := []string{string(contract.SettlingFluctuation)}
	if s.HasPsi(measure.Band) {
		rules = append(rules, string(contract.SettlingBand))
	}
	if s.HasQuorum {
		rules = append(rules, string(contract.SettlingQuorum))
	}
	return rules
}
