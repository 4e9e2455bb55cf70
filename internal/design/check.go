package design

import (
	"strings"

	"waggle/internal/model"
	"waggle/internal/spec"
)

// maxCheckedOperations bounds the time that checking every cell takes to a few seconds.
const maxCheckedOperations = 3e8

// checkCells finds the faults that only show once the axes have values, and returns those of the first cell with one.
func (s *Sweep) checkCells() error {
	steps, work := make([]int, len(s.Variants)), 0.0 // a step of 0 leaves a variant out
	for i, v := range s.Variants {
		if operations, eachResponse := v.forms[len(v.forms)-1].CheckingWork(); operations > 0 {
			if steps[i] = len(v.Responses); eachResponse {
				steps[i] = 1
			}
			work += float64(operations) * float64(v.Cells()/steps[i])
		}
	}
	if work > maxCheckedOperations {
		return spec.Refuse(s.SizePointer(), "gives %d cells, and with expressions this long the limit is %d",
			s.Cells(), int(maxCheckedOperations/work*float64(s.Cells())))
	}
	rangeWork := map[*model.Template]int{}
	for i, v := range s.Variants {
		for index := v.First; index < v.End && steps[i] > 0; index += steps[i] {
			cell := s.Cell(index)
			if err := s.check(cell); err != nil {
				return err
			}
			// What a sum over a range costs is known only once it is written out.
			work += float64(cell.RangeWork() - rangeWork[cell.Template])
			if rangeWork[cell.Template] = cell.RangeWork(); work > maxCheckedOperations {
				return spec.Refuse(s.SizePointer(), "gives %d cells, and their sums and products are too long to write out "+
					"for more than %d; use fewer cells or shorter ranges", s.Cells(), index)
			}
		}
	}
	return nil
}

func (s *Sweep) check(cell Cell) error {
	fault, found := cell.form.Check(cell.Swarm)
	if !found {
		return nil
	}
	if where := cell.describeAxes(); len(where) > 0 {
		fault.Detail = "with " + strings.Join(where, ", ") + ", " + fault.Detail
	}
	if s.Listed() != nil {
		return cell.form.LocateAt(int(cell.Coordinates[0]), spec.Faults{spec.NewFault(fault)})
	}
	return cell.form.Locate(spec.Faults{spec.NewFault(fault)})
}

// SizePointer is the key to blame for too many cells.
func (s *Sweep) SizePointer() string {
	switch {
	case len(s.Axes) == 0 && s.HasVariants():
		return "/variants"
	case len(s.Axes) == 1 && s.Listed() != nil:
		return "/points"
	}
	return "/vary"
}
