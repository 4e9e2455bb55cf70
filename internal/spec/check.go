package spec

import (
	"fmt"
	"slices"
	"strings"

	"waggle/internal/model"
)

// maxCheckedOperations bounds the time that checking every cell takes to a few seconds.
const maxCheckedOperations = 3e8

// checkCells finds the faults that only show once the axes have values: a formula out of its parameter's range,
// a start that does not fit, a bad rate there. It reports the first cell that has one.
func (s *Spec) checkCells(root node) {
	if !s.Typed() && s.formulas == nil {
		s.checkInitial(root)
		return
	}
	each, step := len(s.Columns), len(s.Responses)
	if s.formulas != nil {
		each += len(s.formulas.Nodes)
	}
	if s.Typed() {
		each, step = each+s.template.Operations(), 1
	}
	if most := maxCheckedOperations / each * step; s.Cells() > most {
		root.key("vary").fault("gives %d cells, and with expressions this long the limit is %d", s.Cells(), most)
		return
	}
	for index := 0; index < s.Cells(); index += step {
		cell := s.Cell(index)
		if fault, found := cell.check(root); found {
			if where := cell.describeAxes(); len(where) > 0 {
				fault.Detail = "with " + strings.Join(where, ", ") + ", " + fault.Detail
			}
			root.report(fault)
			return
		}
	}
}

func (c Cell) check(root node) (fault model.Fault, found bool) {
	for i := range c.Spec.Columns {
		if column := &c.Spec.Columns[i]; column.Derived() && unmet(column.Parameter, c.values[i]) != "" {
			detail := fmt.Sprintf("gives %s = %s, which must be %s",
				column.Name, format(c.values[i]), unmet(column.Parameter, c.values[i]))
			return model.Fault{Pointer: column.formula.Pointer, Detail: detail}, true
		}
	}
	if c.Spec.Typed() {
		return c.Spec.template.Check(c.values, c.Response.Response)
	}
	total := 0.0
	for option := range c.Spec.Options {
		total += c.value(model.Initial, option)
	}
	return initialFault(root.key("parameters").key(model.Initial), total)
}

// checkInitial needs only each column's largest value, because without formulas the axes are independent.
func (s *Spec) checkInitial(root node) {
	total, culprit := 0.0, root.key("parameters").key(model.Initial)
	for _, c := range s.columnsNamed(model.Initial) {
		most := s.Columns[c].Value
		for _, a := range s.Axes {
			if slices.Contains(a.columns, c) {
				most, culprit = slices.Max(a.Values), root.key("vary").key(a.Name)
			}
		}
		total += most
	}
	if fault, found := initialFault(culprit, total); found {
		root.report(fault)
	}
}

func initialFault(culprit node, total float64) (fault model.Fault, found bool) {
	if total <= 1+1e-9 {
		return fault, false
	}
	detail := fmt.Sprintf("the initial fractions add up to %.6g, which is more than the whole swarm", total)
	return model.Fault{Pointer: culprit.pointer, Detail: detail}, true
}
