package analysis

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/meanfield"
)

// Branches is the fixed points along one line through a spec's grid.
type Branches struct {
	Line       *design.Sweep         // which has at most one axis
	Sets       []meanfield.Set       // by cell of the line
	ByResponse [][]*meanfield.Branch // the points joined into curves; nil if the line has one point, or was not traced
	Incomplete bool                  // some points may be missing
}

// FindBranches solves some lines through a spec's grid, as design.Sweep.Along gives them.
// It refuses a spec that FindFixedPoints refuses, however few the lines are.
func FindBranches(ctx context.Context, s *design.Sweep, lines []*design.Sweep) ([]Branches, error) {
	if err := CheckFixedPoints(ctx, s); err != nil {
		return nil, err
	}
	all := make([]Branches, len(lines))
	for i, line := range lines {
		found, err := FindFixedPoints(ctx, line)
		if err != nil {
			return nil, err
		}
		all[i] = Branches{Line: line, Sets: found.Sets, Incomplete: len(found.Gaps) > 0}
		if line.Points() > 1 {
			for _, diagram := range found.Diagrams {
				all[i].ByResponse = append(all[i].ByResponse, diagram.Branches())
			}
		}
	}
	return all, nil
}
