// Package sweeptest computes small sweeps in memory, for the tests of other packages.
package sweeptest

import (
	"slices"
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/schedule"
	"waggle/internal/sim/mixed"
)

// Pair is the least that a spec must hold.
const Pair = `"parameters":{"quality":[9,10],"interdependence":0.3}`

// ZealotModel has states that make up one population together, and some that never change.
const ZealotModel = `"model":{
	"states":{"U":"rest","A[i]":0,"Z[i]":"zealots[i] * N"},
	"define":{"voice[i]":"quality[i] * (A[i] + Z[i]) / (N - 1)"},
	"transitions":["U -> A[i] @ U * voice[i]","A[i] -> U @ A[i] * sum(j != i, voice[j])"]}`

// RampModel has rates that depend on the time.
const RampModel = `"model":{"states":{"U":"rest","A[i]":0},"transitions":[
	"U -> A[i] @ U * quality[i] * (0.1 + min(t / 5, 1) * A[i] / N)",
	"A[i] -> U @ A[i] * (0.1 + t / 2 * sum(j != i, A[j]) / N)"]}`

// SmallSwarm is one quick cell.
const SmallSwarm = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":60},"responses":[],` +
	`"t_max":60,"realizations":331,"seed":1`

// Must returns a value, and panics at an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Read reads a spec that is written without its outer braces.
func Read(t testing.TB, keys string) *design.Sweep {
	t.Helper()
	s, err := design.Read([]byte("{" + keys + "}"))
	if err != nil {
		t.Fatalf("%s: %v", keys, err)
	}
	return s
}

// Ranges computes some ranges on the fastest kernel.
func Ranges(t testing.TB, s *design.Sweep, ranges ...method.Range) compute.Computed {
	computer := compute.Computer{Kernel: mixed.Kernels()[0]}
	return Must(computer.Compute(t.Context(), s, ranges, nil, nil))
}

// Pieces computes a sweep's first round in batches of about a cost, reusing the known pieces. The sweep learns the
// lengths that it awaits.
func Pieces(t testing.TB, s *design.Sweep, kernel mixed.Kernel, cost float64, known []method.Piece) (pieces []method.Piece) {
	computer, costs := compute.Computer{Kernel: kernel}, schedule.NewCosts(s)
	for cell := 0; cell < s.Cells(); cell = s.PointOf(cell).End {
		if s.Cell(cell).AwaitsLength {
			choice, _, err := computer.Choose(t.Context(), s, cell)
			s.Learn(Must(choice, err))
		}
	}
	for round := schedule.FirstRound(s); !round.Empty(); {
		var batch schedule.Batch
		Must(costs.Fill(t.Context(), &batch, &round, cost))
		pieces = append(pieces, Must(computer.Compute(t.Context(), s, batch.Ranges, known, nil)).Pieces...)
	}
	return pieces
}

// Summarize gives the results of some pieces by a rule.
func Summarize(t testing.TB, s *design.Sweep, pieces []method.Piece, rule measure.Rule) []compute.Result {
	totals := compute.NewTotals(s, s.All())
	for _, p := range pieces {
		if err := totals.Add(p); err != nil {
			t.Fatal(err)
		}
	}
	return Must(totals.Results(t.Context(), rule))
}

// Results computes a sweep's first round, and gives its results by the default rule.
func Results(t testing.TB, s *design.Sweep) []compute.Result {
	return Summarize(t, s, Pieces(t, s, mixed.Kernels()[0], 1e9, nil), measure.Fluctuation)
}

// PiecesOf yields a cell's pieces as the store does.
func PiecesOf(c design.Cell, all []method.Piece) method.Pieces {
	all = slices.Clone(all)
	slices.SortFunc(all, func(a, b method.Piece) int { return a.First - b.First })
	return func(yield func(method.Piece, error) bool) {
		for _, p := range all {
			if p.Cell == c.Index && !yield(p, nil) {
				return
			}
		}
	}
}

// WantRefusal checks that there is an error, and that it has some words.
func WantRefusal(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a refusal with %q", err, words)
	}
}
