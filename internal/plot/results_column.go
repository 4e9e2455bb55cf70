package plot

import (
	"math"
	"slices"
	"strings"

	"waggle/internal/report"
	"waggle/internal/report/table"
)

// column is the place of a measure in a row of results, and that of its error or −1.
type column struct {
	name         string
	value, error int
}

func (p *resultsPlot) findColumn(option, name string) (column, error) {
	s, all := p.spec, p.layout.Columns()
	numeric := slices.DeleteFunc(slices.Clone(all), func(name string) bool {
		return slices.Contains([]string{"response", "response_type", "warnings", "warning_detail"}, name) ||
			s.HasVariants() && name == report.VariantColumn(s)
	})
	if axis := axisNamed(s, name); axis >= 0 && s.Axes[axis].Listed == nil && !slices.Contains(numeric, name) {
		name = s.AxisColumn(axis)
	}
	if !slices.Contains(numeric, name) {
		return column{}, refuse("%.40q is no column of numbers; %s can be %s", name, option, strings.Join(numeric, ", "))
	}
	return column{name: name, value: slices.Index(all, name), error: slices.Index(all, name+"_sem")}, nil
}

// read gives NaN for a value that cannot be drawn, and 0 for an error that is not known.
func (c column) read(row table.Row) (value, standardError float64) {
	value, _ = row[c.value].Float()
	if c.error >= 0 {
		standardError, _ = row[c.error].Float()
	}
	if math.IsInf(value, 0) {
		value = math.NaN()
	}
	if math.IsNaN(standardError) {
		standardError = 0
	}
	return value, standardError
}
