// Package describe says what Waggle knows and what it would do, for the API and the command line alike.
// Nothing here needs a database.
package describe

import (
	"context"
	"math"

	"waggle/internal/design"
	"waggle/internal/host/contract"
	"waggle/internal/model"
	"waggle/internal/schedule"
	"waggle/internal/sim/mixed"
)

// DryRun gives a spec as it was understood, and its cost on a kernel. It refuses one that is past a limit.
func DryRun(ctx context.Context, s *design.Sweep, kernel mixed.Kernel) (contract.Estimate, error) {
	costs := schedule.NewCosts(s)
	if _, err := costs.Total(ctx); err != nil {
		return contract.Estimate{}, err
	}
	events, seconds, err := costs.Estimate(ctx, kernel)
	if err != nil {
		return contract.Estimate{}, err
	}
	return contract.Estimate{
		Cells:             s.Cells(),
		RealizationsTotal: s.RealizationsInAll(),
		Events:            events,
		CoreSeconds:       math.Ceil(seconds*100) / 100,
		States:            s.States(),
		Transitions:       s.Transitions(),
		Notes:             s.DryRunNotes(),
		Spec:              s.JSON(),
	}, nil
}

// Models lists the built-in models.
func Models() contract.ModelList {
	list := contract.ModelList{QuorumParameters: parameters(model.QuorumParameters)}
	for _, m := range model.Models {
		list.Models = append(list.Models, contract.Model{
			Name:       m.Name,
			Summary:    m.Summary,
			Source:     m.Source,
			Parameters: parameters(m.Parameters),
		})
	}
	return list
}

// ModelNames are the names of the built-in models.
func ModelNames() []string {
	names := make([]string, len(model.Models))
	for i, m := range model.Models {
		names[i] = m.Name
	}
	return names
}

func parameters(declared []model.Parameter) []contract.Parameter {
	described := make([]contract.Parameter, len(declared))
	for i, p := range declared {
		described[i] = contract.Parameter{
			Name:      p.Name,
			Symbol:    p.Symbol,
			Meaning:   p.Meaning,
			PerOption: p.PerOption,
			Min:       p.Min,
			Max:       p.Max,
			Integer:   p.Integer,
		}
		if !p.Required {
			described[i].Default = new(p.Default)
		}
	}
	return described
}
