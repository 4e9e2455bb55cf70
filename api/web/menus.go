package web

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"slices"

	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/measure"
)

// figureParameters are passed on from a sweep's page to its figure.
var figureParameters = []string{"settling", "figure", "x", "y", "z", "by", "scale"}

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

// menu is a row of links, each of which gives one parameter another value.
type menu struct {
	Label string
	Links []link
}

type link struct {
	Label, Address string
	Current        bool
}

// valueWords has the labels of the values that do not stand for themselves.
var valueWords = map[string]string{
	"":          "automatic",
	"chi":       "performance ratio χ",
	"psi":       "performance ψ",
	"f_best":    "consensus",
	"p_best":    "accuracy",
	"t_ss":      "settling time",
	"p_decided": "share that decides",
	"p_correct": "right decisions",
	"t_quorum":  "time to a quorum",
}

// menus offers only what the sweep has.
func (c choices) menus(s *design.Sweep) []menu {
	var menus []menu
	add := func(label, parameter string, values ...string) {
		m := menu{Label: label}
		for _, value := range values {
			m.Links = append(m.Links, link{
				Label:   cmp.Or(valueWords[value], value),
				Address: c.with(parameter, value),
				Current: value == c.Get(parameter),
			})
		}
		if len(values) > 1 {
			menus = append(menus, m)
		}
	}
	add("Show", "y", mainMeasures(s, c.settling())...)
	add("Settling rule", "settling", settlingRules(s)...)
	if len(s.Axes) > 1 {
		axes := []string{""}
		for _, a := range s.Axes {
			axes = append(axes, a.Name)
		}
		add("Draw", "figure", "", "curves", "map")
		add("Along", "x", axes...)
		if c.Get("figure") == "curves" {
			add("A curve for each", "by", axes...)
		}
	}
	return menus
}

// mainMeasures lists the columns that are worth a link, and that can have values.
func mainMeasures(s *design.Sweep, settling contract.Settling) []string {
	simulated, hasPlateau := s.Simulated, s.HasPlateau
	measures := []string{""}
	hasFBest := slices.ContainsFunc(s.AllTraits(), func(t measure.Traits) bool { return !t.DependsOnTime || t.InSpace })
	if hasFBest && (simulated && hasPlateau || settling == contract.SettlingQuorum) {
		if len(s.Responses) > 1 {
			measures = append(measures, "chi")
		}
		measures = append(measures, "psi")
	}
	if hasPlateau {
		measures = append(measures, "f_best", "p_best")
	}
	if simulated && hasPlateau {
		measures = append(measures, "t_ss")
	}
	if s.HasQuorum {
		measures = append(measures, "p_decided", "p_correct", "t_quorum")
	}
	if s.InSpace {
		measures = append(measures, "active_links", "largest_component")
	}
	return append(measures, s.Observed...)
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
