package spec

import (
	"fmt"
	"slices"

	"waggle/internal/expr"
	"waggle/internal/model"
)

// CheckingWork is the operations that Check takes, or 0 if Read has already found all that it could. eachResponse says
// that the outcome can differ between responses.
func (s *Spec) CheckingWork() (operations int, eachResponse bool) {
	if s.formulas != nil {
		operations = len(s.formulas.Nodes)
	}
	if s.isTyped() || s.template.HasRanges() {
		operations += s.template.Operations()
	}
	if s.space != nil {
		operations += 100 + len(s.space.values.Nodes)
	}
	if s.length.values != nil {
		operations += len(s.length.values.Nodes)
	}
	if operations == 0 && s.origin == nil {
		return 0, false
	}
	return operations + len(s.Columns), s.isTyped()
}

// Check finds the first fault that only shows once the axes have values: a sum that cannot be written out, a formula
// out of its parameter's range, a start that does not fit, a bad rate there, a space that cannot exist.
func (s *Spec) Check(swarm model.Swarm) (fault model.Fault, found bool) {
	var settings []*expr.Graph
	if s.space != nil {
		settings = append(settings, s.space.values)
	}
	if s.length.values != nil {
		settings = append(settings, s.length.values)
	}
	if fault, found = swarm.CheckRanges(settings...); found {
		return fault, true
	}
	for i, value := range swarm.Values() {
		if column := &s.Columns[i]; column.Derived() && unmet(column.Parameter, value) != "" {
			detail := fmt.Sprintf("gives %s = %s, which must be %s", column.Name, format(value), unmet(column.Parameter, value))
			return model.Fault{Pointer: column.formula.Pointer, Detail: detail}, true
		}
	}
	if fault, found = s.checkLength(swarm); found {
		return fault, true
	}
	if fault, found = s.checkStart(swarm); found || s.space == nil {
		return fault, found
	}
	return s.checkSpace(swarm)
}

func (s *Spec) checkStart(swarm model.Swarm) (fault model.Fault, found bool) {
	if s.isTyped() {
		return swarm.CheckStart()
	}
	total := 0.0
	for option := range s.Options {
		total += swarm.Value(model.Initial, option)
	}
	pointer := "/parameters/" + model.Initial
	for _, a := range s.Axes {
		if a.parameter.Name == model.Initial && s.origin != nil {
			pointer = "/vary/" + a.Name
		}
	}
	return initialFault(pointer, total)
}

// checkInitial needs only each column's largest value, because without formulas the axes are independent.
func (s *Spec) checkInitial(root node) {
	total, culprit := 0.0, root.key("parameters").key(model.Initial)
	for _, c := range s.columnsNamed(model.Initial) {
		most := s.Columns[c].Value
		for _, a := range s.Axes {
			if slices.Contains(a.Columns, c) {
				most, culprit = slices.Max(a.Values), root.key("vary").key(a.Name)
			}
		}
		total += most
	}
	if fault, found := initialFault(culprit.pointer, total); found {
		root.report(fault)
	}
}

func initialFault(pointer string, total float64) (fault model.Fault, found bool) {
	if total <= 1+1e-9 {
		return fault, false
	}
	detail := fmt.Sprintf("the initial fractions add up to %.6g, which is more than the whole swarm", total)
	return model.Fault{Pointer: pointer, Detail: detail}, true
}
