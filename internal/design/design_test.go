package design_test

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"waggle/internal/design"
	"waggle/internal/model"
)

func specOf(t *testing.T, keys string) *design.Sweep {
	t.Helper()
	s, err := design.Read([]byte("{" + keys + "}"))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestCellsFollowTheAxes(t *testing.T) {
	s := specOf(t, `"parameters":{"discovery_2":0.4,"quality":[9,10,3],"discovery":0.2,"swarm_size":5,"initial":[0.3,0.3,0.3]},
		"vary":{"quality_1":[8,10],"interdependence":[0,0.5],"threshold":[0.1,0.2]},
		"responses":[{"type":"Sigmoid","steepness":7},{"type":"linear","label":"plain"}]`)
	cell := s.Cell(13)
	if s.Cells() != 16 || cell.Describe() != "sigmoid(0.1,7), q₁ = 10, λ = 0.5, x₀ = 0.1" || !slices.Equal(cell.Best(), []bool{true, true, false}) {
		t.Errorf("%d cells, with %s", s.Cells(), cell.Describe())
	}
	if want := (model.Rates{Discovery: 0.2, Abandonment: 0.1, Recruitment: 0.5, Inhibition: 1}); cell.System().Options[1] != want || !slices.Equal(cell.Start(), []int{1, 1, 1}) {
		t.Errorf("got %+v from %v", cell.System(), cell.Start())
	}
	if baseline := s.Cell(12); baseline.Response.Name() != "plain" || !reflect.DeepEqual(baseline.System(), s.Cell(14).System()) {
		t.Error("a threshold changes the linear cell")
	}
}

const grid = `"parameters":{"quality":[9,10]},"vary":{"inhibition":[1,2],"interdependence":[0.1,0.2,0.3]}`

func TestPagesHoldWholePointsAndEveryCellOnce(t *testing.T) {
	s := specOf(t, grid)
	for _, most := range []int{1, 5, 12, 29, 30, 1000} {
		for first := 0; first < s.Cells(); {
			page := s.Page(first, most)
			if page.First != first || page.Cells() > max(most, 5) || page.End != s.PointOf(page.End-1).End ||
				page.End < s.Cells() && page.Cells()+5 <= most {
				t.Fatalf("the page of %d cells from %d is %v", most, first, page)
			}
			first = page.End
		}
	}
}

func TestALineThroughACellKeepsItsOtherValues(t *testing.T) {
	s := specOf(t, grid)
	line := s.Along(s.Cell(22), 0)
	if line.Cells() != 10 || !slices.Equal(line.Cell(7).Values(), s.Cell(22).Values()) || s.Along(s.Cell(22), -1).Points() != 1 {
		t.Errorf("%d cells, with %v", line.Cells(), line.Cell(7).Values())
	}
}

func TestAFaultOfOneCellSaysWhichItIs(t *testing.T) {
	_, err := design.Read([]byte(`{"parameters":{"quality":[9,10],"interdependence":"2 * k"},"vary":{"k":[0.1,0.7]}}`))
	if want := "/parameters/interdependence: with k = 0.7, gives interdependence = 1.4, which must be from 0 to 1"; fmt.Sprint(err) != want {
		t.Error(err)
	}
}

func Example() {
	sweep, err := design.Read([]byte(`{
		"parameters": {"quality": [9, 10]},
		"vary": {"interdependence": [0.2, 0.4]},
		"responses": [{"type": "sigmoid", "threshold": 0.3, "steepness": 500}]
	}`))
	if err != nil {
		panic(err)
	}
	for index := range sweep.Cells() {
		cell := sweep.Cell(index)
		fmt.Println(cell.Name(), "has the baseline", sweep.PointOf(index).First)
	}
	// Output:
	// cell 0 (linear, λ = 0.2) has the baseline 0
	// cell 1 (sigmoid(0.3,500), λ = 0.2) has the baseline 0
	// cell 2 (linear, λ = 0.4) has the baseline 2
	// cell 3 (sigmoid(0.3,500), λ = 0.4) has the baseline 2
}
