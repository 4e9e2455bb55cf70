package validation

import (
	"context"

	"waggle/internal/design"
	"waggle/internal/model"
	"waggle/internal/spec"
)

// TypedForms compares each built-in model with the typed one that "waggle models" prints for it. The two share no
// kernel, no random numbers and no search for fixed points.
func TypedForms(ctx context.Context, realizations int) (all []Comparison, err error) {
	for _, m := range model.Models {
		text, _ := spec.TypedForm(m.Name)
		var rows [2][]byName
		for i, extra := range []string{"name=typed", "model=" + m.Name} {
			changed, err := spec.Override(text, extra, "swarm_size=200", "t_max=100", "seed=1",
				`responses=[{"type":"sigmoid","threshold":0.3,"steepness":20}]`)
			if err != nil {
				return nil, err
			}
			s, err := design.Read(changed)
			if err != nil {
				return nil, err
			}
			s.Realizations = realizations
			if rows[i], err = rowsOf(ctx, s); err != nil {
				return nil, err
			}
		}
		for cell, typed := range rows[0] {
			own := rows[1][cell]
			all = append(all, Comparison{
				Case: m.Name, Measure: "f_best", Ours: typed["f_best"], Theirs: own["f_best"], Tolerance: 1e-9,
			})
			for _, name := range []string{"p_best", "t_ss"} {
				all = append(all, statistical(m.Name, name, typed[name], typed[name+"_sem"], own[name], own[name+"_sem"]))
			}
		}
	}
	return all, nil
}
