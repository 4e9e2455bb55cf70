package model

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/expr"
	"waggle/internal/lib/spelling"
)

// Layout numbers the columns of a spec: its parameters in order, each with one column or one for each option.
type Layout struct {
	Parameters []Parameter
	Options    int
	// NoOptions says that the swarm chooses nothing. Options then counts only how far an index runs, and may be 0.
	NoOptions bool
	// Unused are the names that a spec gives values and no expression has. An unknown name may be a slip for one.
	Unused []string
	// InSpace says that agents have neighbours of their own, and OnFloor that they also have positions.
	InSpace, OnFloor bool
	// Legacy reads the language as engine versions 1 and 2 did: nothing is tidied, a rate that is negative by rounding
	// is bad, a start is only ever rounded to the nearest agent, and only the sides of a transition bring in an index.
	Legacy bool
}

// table maps names to consecutive places: one, or one for each option.
type table struct {
	entries map[string]entry
	names   []string         // in order
	places  []expr.Reference // what is at each place
	unused  []string         // of a Layout
}

type entry struct {
	first   int
	indexed bool
	// forAll lets a name with one value take an index, as a parameter may.
	forAll bool
}

func (t *table) add(name string, e entry, options int) {
	if t.entries == nil {
		t.entries = map[string]entry{}
	}
	e.first = len(t.places)
	t.entries[name], t.names = e, append(t.names, name)
	if !e.indexed {
		t.places = append(t.places, expr.Reference{Name: name})
		return
	}
	for option := 1; option <= options; option++ {
		t.places = append(t.places, expr.Reference{Name: name, Option: option})
	}
}

func (t *table) addParameters(l Layout) {
	for _, p := range l.Parameters {
		t.add(p.Name, entry{indexed: p.PerOption, forAll: true}, l.Options)
	}
	t.unused = l.Unused
	t.entries["N"] = t.entries[SwarmSize]
}

var optionSuffix = regexp.MustCompile(`^(.+?)(?:_([0-9]{1,3})|([₀-₉]{1,3}))$`)

// SplitOption reads a name such as zealots_1 or A₂ as a stem and an option. The option is −1 if there is none.
func SplitOption(name string) (stem string, option int) {
	parts := optionSuffix.FindStringSubmatch(name)
	if parts == nil {
		return name, -1
	}
	digits := parts[2] + strings.Map(func(r rune) rune { return r - '₀' + '0' }, parts[3])
	option, _ = strconv.Atoi(digits) // the pattern let only digits through
	return parts[1], option
}

// Knows reports whether a name is in the table.
func (t *table) Knows(name string) bool {
	_, known := t.entries[name]
	return known
}

// find returns the place of a reference. One option of an indexed name may also be written as its column, A_1.
func (t *table) find(r expr.Reference, options int) (int, error) {
	if stem, option := SplitOption(r.Name); !t.Knows(r.Name) && t.entries[stem].indexed && r.Option == 0 {
		if option < 1 || option > options {
			return 0, fmt.Errorf("there is no option %d; options count from 1 to %d", option, options)
		}
		r = expr.Reference{Name: stem, Option: option}
	}
	switch e, known := t.entries[r.Name]; {
	case !known:
		return 0, t.explainUnknown(r.Name)
	case e.indexed && r.Option == 0:
		return 0, e.explainMissingIndex(r.Name)
	case e.indexed:
		return e.first + r.Option - 1, nil
	case r.Option > 0 && !e.forAll:
		return 0, fmt.Errorf("%s has no index; write %[1]s, or declare it as %[1]s[i]", r.Name)
	default:
		return e.first, nil
	}
}

// explainMissingIndex allows for a parameter's list that was meant as values to try, and happens to fit the options.
func (e entry) explainMissingIndex(name string) error {
	fault := fmt.Sprintf("%s has a value for each option; write %[1]s[i], %[1]s[1] or sum(k, %[1]s[k])", name)
	if e.forAll && name != Quality {
		fault += fmt.Sprintf(`. To try several values, put the list under "vary", as with --set 'vary.%s=[…]'`, name)
	}
	return errors.New(fault)
}

func (t *table) explainUnknown(name string) error {
	switch name {
	case "i", "j":
		return fmt.Errorf("%s has no value here; name an option by its number, or run over them with sum(%[1]s, …)", name)
	case "t":
		return errors.New(`a parameter cannot depend on t; put the expression in a typed model, under "define"`)
	case restWord:
		return errors.New(`"rest" stands alone, as the start of one state`)
	case "n":
		return errors.New(`"n" is unknown; did you mean "N"?`)
	}
	if (name == "x" || name == "y") && !slices.Contains(t.unused, name) {
		return fmt.Errorf(`%q is unknown; give it a value under "parameters" or "vary", or for an agent's position `+
			`add "space": {"type": "arena", …}`, name)
	}
	if (name == "pi" || name == "π") && !slices.Contains(t.unused, name) {
		return fmt.Errorf(`%q is unknown; give it a value under "parameters" or "vary", or for 3.14… write pi()`, name)
	}
	if nearest := spelling.Nearest(name, slices.Concat(t.names, t.unused)); nearest != "" && nearest != name {
		return fmt.Errorf("%.40q is unknown; did you mean %q?", name, nearest)
	}
	return fmt.Errorf(`%.40q is unknown; give it a value under "parameters" or "vary"`, name)
}

// asTyped writes a reference as in an expression: A[1].
func asTyped(r expr.Reference) string {
	if r.Option == 0 {
		return r.Name
	}
	return fmt.Sprintf("%s[%d]", r.Name, r.Option)
}

// asColumn writes a reference as in a table: A_1.
func asColumn(r expr.Reference) string {
	if r.Option == 0 {
		return r.Name
	}
	return fmt.Sprintf("%s_%d", r.Name, r.Option)
}
