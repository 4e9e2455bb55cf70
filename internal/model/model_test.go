package model

import (
	"math"
	"testing"
)

func TestRatesOfEachModel(t *testing.T) {
	values := map[string]float64{
		"quality": 4, "discovery": 0.5, "interdependence": 0.25, "inhibition": 3, "noise": 0.125,
		"independent": 2, "social": 5, "abandonment": 7, "recruitment": 11,
	}
	want := map[string]Rates{
		"les":              {0.375, 0.25, 0.25, 3},
		"quality_weighted": {0.125, 0.125, 4, 12},
		"value_sensitive":  {4, 0.25, 4, 3},
		"best_of_n":        {8, 0.5, 20, 20},
		"generic":          {0.5, 7, 11, 3},
	}
	for _, m := range Models {
		if got := m.Rates(func(name string) float64 {
			if _, ok := m.Parameter(name); !ok {
				t.Errorf("%s reads %s, which it does not declare", m.Name, name)
			}
			return values[name]
		}); got != want[m.Name] {
			t.Errorf("%s: got %+v, want %+v", m.Name, got, want[m.Name])
		}
	}
}

func TestResponses(t *testing.T) {
	logistic := func(f float64) float64 { return 1 / (1 + math.Exp(-10*(f-0.3))) }
	sigmoid, bounded := Response{Type: Sigmoid, Threshold: 0.3, Steepness: 10}, PaperResponses[2]
	tent := Response{Type: Piecewise, Points: [][2]float64{{0, 0.1}, {0.5, 2}, {1, 0}}}
	for i, c := range [][2]float64{
		{sigmoid.At(0), 0}, {sigmoid.At(0.001), logistic(0.001)}, {sigmoid.At(0.8), logistic(0.8)},
		{bounded.At(0.4), 0.4 * logistic(0.4)}, {Response{Type: Linear}.At(0.7), 0.7},
		{tent.At(0), 0.1}, {tent.At(0.25), 1.05}, {tent.At(0.5), 2}, {tent.At(0.75), 1}, {tent.At(1), 0},
		{Response{Type: Sigmoid, Threshold: 0.5, Steepness: 1e6}.At(0.1), 0},
	} {
		if !(math.Abs(c[0]-c[1]) <= 1e-14) {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
}
