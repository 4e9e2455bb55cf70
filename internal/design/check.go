package design

import (
	"strings"

	"waggle/internal/spec"
)

// maxCheckedOperations bounds the time that checking every cell takes to a few seconds.
const maxCheckedOperations = 3e8

// checkCells finds the faults that only show once the axes have values, and returns those of the first cell with one.
func (s *Sweep) checkCells() error {
	operations, eachResponse := s.asked.CheckingWork()
	if operations == 0 {
		return nil
	}
	step := len(s.Responses)
	if eachResponse {
		step = 1
	}
	if most := maxCheckedOperations / operations * step; s.Cells() > most {
		return spec.Refuse("/vary", "gives %d cells, and with expressions this long the limit is %d", s.Cells(), most)
	}
	for index := 0; index < s.Cells(); index += step {
		cell := s.Cell(index)
		if fault, found := s.asked.Check(cell.Swarm); found {
			if where := cell.describeAxes(); len(where) > 0 {
				fault.Detail = "with " + strings.Join(where, ", ") + ", " + fault.Detail
			}
			return spec.Faults{spec.NewFault(fault)}
		}
	}
	return nil
}
