package method_test

import (
	"bytes"
	"math"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/measure"
	"waggle/internal/method"
	"waggle/internal/spec"
	"waggle/internal/testkit/sweeptest"
)

func TestARangePaysForWholeSetsOfLanesAndOnlyTheFirstForTheSetUp(t *testing.T) {
	cost := method.Cost{Each: 10, SetUp: 7, Lanes: 12} // of which a set takes 8
	for r, want := range map[method.Range]float64{
		{Count: 1}: 87, {Count: 8}: 87, {Count: 9}: 167, {First: 8, Count: 1}: 80,
	} {
		if got := cost.Of(r); got != want {
			t.Errorf("%+v costs %v, want %v", r, got, want)
		}
	}
}

// Each of three agents takes option 2 with probability p = 3/4 and keeps it, so it leads with p³ + 3p²(1 − p) = 27/32.
func TestEveryMethodKeepsTheInterfacesPromises(t *testing.T) {
	const threeAgents = `"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[i] @ U * quality[i]"]},
		"parameters":{"quality":[1,3],"swarm_size":3},"t_max":20,"realizations":2000,"seed":1`
	keys := map[string]bool{}
	for _, name := range []spec.Method{spec.Simulation, spec.Exact} {
		text := threeAgents + `,"method":"` + string(name) + `"`
		s := sweeptest.Read(t, text)
		cell := s.Cell(0)
		m := compute.MethodOf(cell)
		key := m.Key(cell)
		if keys[string(key)] || !bytes.Equal(key, m.Key(sweeptest.Read(t, text+`,"name":"another"`).Cell(0))) {
			t.Errorf("%s: the key is another method's, or depends on the sweep's name", name)
		}
		keys[string(key)] = true

		total := m.NewTotal()
		pieces := sweeptest.Ranges(t, s, method.Range{Count: s.Realizations}).Pieces
		if err := total.Add(pieces[0].Tally); err != nil {
			t.Fatal(err)
		}
		best := total.Summarize(cell, compute.ReadingOf(cell, measure.Fluctuation)).PBest
		if !(math.Abs(best.Value-27.0/32) <= 3*best.Error+1e-12) {
			t.Errorf("%s: p_best is %v", name, best)
		}
		d := sweeptest.Must(m.Distribution(cell, sweeptest.PiecesOf(cell, pieces)))
		if all := d.Probabilities[2][3]; !(math.Abs(all-27.0/64) < 0.033) { // three standard errors
			t.Errorf("%s: all agents take option 2 with probability %v", name, all)
		}
		if err := m.NewTotal().Add([]byte{255}); !compute.Unreadable(err) {
			t.Errorf("%s: a piece of an unknown format gives %v", name, err)
		}
	}
}
