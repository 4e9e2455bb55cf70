package validation

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
)

// The columns of published.csv. An error follows its value.
const (
	lambdaColumn = 1 + iota
	discoveryColumn
	responseColumn
	fBestColumn
	pBestColumn
	_
	tSSColumn
	_
	chiColumn
)

// Published compares our values with the authors' figures. Below λ = 0.2 those set
// the linear P to 1, where the paper's text samples it in time, so they are no targets.
func Published(ctx context.Context, realizations int) (all []Comparison, err error) {
	data, err := files.ReadFile("reference/published.csv")
	if err != nil {
		return nil, err
	}
	records, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil {
		return nil, err
	}
	points := map[string][]compute.Result{}
	for _, record := range records[1:] {
		point := fmt.Sprintf(`{"parameters":{"quality":[9,10],"interdependence":%s,"discovery":%s},"realizations":%d,"seed":1}`,
			record[lambdaColumn], record[discoveryColumn], realizations)
		if points[point] == nil {
			if points[point], err = runJSON(ctx, point); err != nil {
				return nil, err
			}
		}
		i := slices.IndexFunc(points[point], func(r compute.Result) bool {
			return r.Cell.Response.Name() == record[responseColumn]
		})
		all = append(all, comparePublished(record, points[point][i])...)
	}
	return all, nil
}

func runJSON(ctx context.Context, text string) ([]compute.Result, error) {
	s, err := design.Read([]byte(text))
	if err != nil {
		return nil, err
	}
	return Run(ctx, s)
}

func comparePublished(record []string, ours compute.Result) []Comparison {
	number := func(column int) float64 {
		x, _ := strconv.ParseFloat(record[column], 64) // the linear χ is left empty
		return x
	}
	name := fmt.Sprintf("λ = %s, π = %s, %s", record[lambdaColumn], record[discoveryColumn], record[responseColumn])
	beside := func(measure string, e measure.Estimate, column int, tolerance float64) Comparison {
		if number(lambdaColumn) < 0.2 {
			tolerance = math.Inf(1)
		}
		c := Comparison{
			Case: name, Measure: measure, Ours: e.Value, OurError: e.Error, Theirs: number(column), Tolerance: tolerance,
		}
		if column != fBestColumn {
			c.TheirError = number(column + 1)
		}
		return c
	}
	comparisons := []Comparison{
		beside("f_best", measure.Estimate{Value: ours.FBest}, fBestColumn, 0.015),
		beside("p_best", ours.PBest, pBestColumn, 0.03),
		beside("t_ss", ours.TSS, tSSColumn, 0.08*number(tSSColumn)),
	}
	if record[chiColumn] != "" {
		comparisons = append(comparisons, beside("chi", ours.Chi, chiColumn, 0.12*number(chiColumn)))
	}
	return comparisons
}
