package measure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Kind is what a column holds.
type Kind int

// The kinds.
const (
	Number      Kind = iota // read by Column.Estimate
	WarningList             // Summary.Warnings
	DetailText              // Summary.Detail
)

// Column is one column of the results. It reads its value from a cell of any Traits.
type Column struct {
	Name, Meaning    string
	Label, Subscript string // on a figure's axis: the label, and then the subscript if there is one
	ErrorColumn      string // the name of its standard error, or empty
	Kind             Kind

	entry    *entry
	suffix   string // empty for the measure itself
	option   int    // from 0, if the entry is perOption
	observed string // the name, if the entry is perObserved or perCondition
}

const errorSuffix, spreadSuffix = "_sem", "_sd"

// appendColumns appends an entry's columns for one option, or one observed name, or its only ones.
func (e *entry) appendColumns(columns []Column, option int, observed string) []Column {
	c := Column{
		Name: e.name + observed, Meaning: e.meaning, Label: e.label, Subscript: e.subscript, Kind: e.kind,
		entry: e, option: option, observed: observed,
	}
	if e.each == perOption {
		number := strconv.Itoa(option + 1)
		c.Name += number
		c.Label = strings.Replace(c.Label, optionMark, number, 1)
		c.Subscript = strings.Replace(c.Subscript, optionMark, number, 1)
	}
	c.Label = cmp.Or(c.Label, c.Name)
	columns = append(columns, c)
	if e.estimate != nil {
		standardError := c.companion(errorSuffix, "The standard error of that mean, over realizations.", "")
		columns[len(columns)-1].ErrorColumn = standardError.Name
		columns = append(columns, standardError)
	}
	if e.spread != nil {
		columns = append(columns, c.companion(spreadSuffix, "The standard deviation about that mean.", e.spreadLabel))
	}
	return columns
}

// companion is the column of a measure's error or spread.
func (c Column) companion(suffix, meaning, label string) Column {
	c.Name, c.suffix, c.Meaning = c.Name+suffix, suffix, meaning
	c.Label, c.Subscript = cmp.Or(label, c.Name), ""
	return c
}

// Columns lists, in the table's order, each column that any of the cells has.
func Columns(cells ...Traits) []Column {
	var options int
	var observed []string
	for _, t := range cells {
		options = max(options, t.Options)
		for _, name := range t.Observed {
			if !slices.Contains(observed, name) {
				observed = append(observed, name)
			}
		}
	}
	columns := allColumns(options, observed, reachedIn(cells)...)
	return slices.DeleteFunc(columns, func(c Column) bool { return !slices.ContainsFunc(cells, c.In) })
}

// allColumns lists the columns of every entry, whether or not it applies.
func allColumns(options int, observed []string, reached ...string) []Column {
	columns := make([]Column, 0, 2*len(catalogue)+2*options+3*len(observed))
	for i := range catalogue {
		switch e := &catalogue[i]; e.each {
		case once:
			columns = e.appendColumns(columns, 0, "")
		case perOption:
			for option := range options {
				columns = e.appendColumns(columns, option, "")
			}
		case perCondition:
			for _, name := range reached {
				columns = e.appendColumns(columns, 0, name)
			}
		case perObserved:
			for _, name := range observed {
				columns = e.appendColumns(columns, 0, name)
			}
		}
	}
	return columns
}

// Lookup finds a column by its name, among the catalogue's own and those of some observed names. It takes any option's
// number. With no observed names, it thus tells which names a user cannot have.
func Lookup(name string, observed ...string) (Column, bool) {
	columns := allColumns(0, observed)
	for i := range catalogue {
		e := &catalogue[i]
		digits, ok := strings.CutPrefix(name, e.name)
		if ok && e.each == perOption && digits != "" && strings.Trim(digits, "0123456789") == "" {
			number, _ := strconv.Atoi(digits) // too large a number gives the largest, which no cell has
			c := e.appendColumns(nil, number-1, "")[0]
			c.Name = name
			return c, true
		}
	}
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.Name == name }); i >= 0 {
		return columns[i], true
	}
	return Column{}, false
}

// index is that of the column's option or observed name in a cell, and negative if the cell has no such column.
func (c Column) index(t Traits) int {
	switch e := c.entry; {
	case e.applies != nil && !e.applies(t), e.each == perOption && c.option >= t.Options, e.ofOptions && t.Options == 0:
		return -1
	case e.yields && (slices.Contains(t.Own, e.name) || slices.Contains(t.Own, e.name+errorSuffix)):
		return -1
	case e.each == perCondition:
		return slices.Index(t.Reached, c.observed)
	case e.each == perObserved:
		return slices.Index(t.Observed, c.observed)
	}
	return c.option
}

// Yields reports whether a spec may have the column's name for one of its own.
func (c Column) Yields() bool { return c.entry.yields }

// In reports whether a cell has the column.
func (c Column) In(t Traits) bool { return c.index(t) >= 0 }

// Estimate reads a Number from the summary of a cell. The value is NaN if the cell has no such column, and the error
// is NaN too if the column has no ErrorColumn.
func (c Column) Estimate(t Traits, s *Summary) Estimate {
	e, i := c.entry, c.index(t)
	var value float64
	switch {
	case i < 0 || c.Kind != Number || e.needsRealizations && !t.Simulated:
		return missing
	case c.suffix == errorSuffix:
		value = e.estimate(s, i).Error
	case c.suffix == spreadSuffix:
		value = e.spread(s, i)
	case e.estimate != nil:
		return e.estimate(s, i)
	default:
		value = e.value(s, i)
	}
	return Estimate{Value: value, Error: math.NaN()}
}

// ForPeople lists the measures that a table for people shows of some cells under a rule.
func ForPeople(rule Rule, cells ...Traits) []Column {
	shown := slices.DeleteFunc(Columns(cells...), func(c Column) bool {
		p := c.entry.forPeople
		return p == nil || c.suffix != "" ||
			!slices.ContainsFunc(cells, func(t Traits) bool { return c.In(t) && (p.when == nil || p.when(t, rule)) })
	})
	slices.SortStableFunc(shown, func(a, b Column) int { return a.entry.forPeople.place - b.entry.forPeople.place })
	return shown
}

// Heading stands over a column that ForPeople gave.
func (c Column) Heading() string { return cmp.Or(c.entry.forPeople.heading, c.Name) }

// Decimals is how many to show of a column that ForPeople gave, if it has no ErrorColumn.
func (c Column) Decimals() int { return c.entry.forPeople.decimals }

// PrecisionColumns lists the measures that the key "precision" can name. WhyNoPrecision says which a cell refuses.
func PrecisionColumns(observed []string, reached ...string) []Column {
	asked := slices.DeleteFunc(allColumns(0, observed, reached...), func(c Column) bool {
		return c.entry.precision == nil || c.suffix != ""
	})
	slices.SortStableFunc(asked, func(a, b Column) int { return a.entry.precision.place - b.entry.precision.place })
	return asked
}

// WhyNoPrecision is the fault in asking a cell for the precision of one of the PrecisionColumns, as the rest of a
// sentence that begins with its name. It is empty if there is none.
func (c Column) WhyNoPrecision(t Traits) string {
	if c.entry.ofOptions && t.Options == 0 {
		return fmt.Sprintf("does not exist, because the model has no options; name another measure, such as %q",
			t.MainMeasure(Fluctuation, 1))
	}
	if whyNot := c.entry.precision.whyNot; whyNot != nil {
		return whyNot(t)
	}
	return ""
}
