package worker

import (
	"fmt"
	"testing"

	"waggle/internal/design"
	"waggle/internal/measure"
	"waggle/internal/testkit/sweeptest"
	"waggle/store"
)

const autoPoint = `"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":40,"quorum":0.5},"responses":[],"seed":3`

func TestPilotsChooseAlikeOnAnyWorkersAndAreReused(t *testing.T) {
	l := newLab(t)
	const keys = autoPoint + `,"t_max":"auto","realizations":100,"vary":{"quality_1":{"from":3,"to":8,"count":12}},
		"variants":[{"label":"exact","method":"exact"},{"label":"plain"},{"label":"larger","parameters":{"swarm_size":80}}]`
	id := l.submit(keys)
	if waiting := l.results(id)[12]; !waiting.Cell.AwaitsLength || fmt.Sprint(waiting.Warnings) != "[not_run]" {
		t.Errorf("before its pilots a cell has %v and %v", waiting.Cell.Length, waiting.Warnings)
	}
	l.db.Exec(t, `INSERT INTO river_job (kind, args, queue, priority, max_attempts)
		SELECT kind, args, queue, priority, max_attempts FROM river_job`) // each batch is delivered twice
	l.work(2, fastest)
	l.work(1, fastest)
	l.succeeds(id)
	want := sweeptest.Results(t, sweeptest.Read(t, keys))
	for i, got := range l.results(id) {
		if got.Cell.Length != want[i].Cell.Length || got.Cell.AwaitsLength {
			t.Errorf("cell %d has %v, and in memory %v", i, got.Cell.Length, want[i].Cell.Length)
		}
	}
	last := want[23].Cell
	plain := fmt.Sprintf(`,"realizations":100,"vary":{"quality_1":[8]},"t_max":%v,"bin_width":%v`, last.TMax, last.BinWidth)
	if status := l.succeeds(l.submit(autoPoint + plain)); status.Reused != 100 {
		t.Errorf("a spec with the chosen values reuses %d realizations", status.Reused)
	}
	// Only a sweep that copies the stored choices can get this length.
	l.db.Exec(t, `UPDATE lengths SET t_max = 7`)
	again := l.succeeds(l.submit(autoPoint + `,"t_max":"auto","realizations":9,"vary":{"quality_1":[8,9]}`))
	if r := l.results(again.ID); r[0].Cell.TMax != 7 || r[1].Cell.TMax == 7 {
		t.Errorf("a known point gets %v, and a new one %v", r[0].Cell.Length, r[1].Cell.Length)
	}
}

func TestAPrecisionGoesOnFromThePilots(t *testing.T) {
	l := newLab(t)
	l.work(2, fastest)
	id := l.submit(autoPoint + `,"t_max":"auto","until":"quorum","realizations":1e5,"precision":{"t_quorum":0.01}`)
	l.succeeds(id)
	if r := l.results(id)[0]; r.Realizations <= 512 || r.Realizations == 1e5 || len(r.Warnings) > 0 {
		t.Errorf("%+v", r.Summary)
	}
}

func TestPilotsOutliveAStopAndEndWithACancel(t *testing.T) {
	l := newLab(t)
	const keys = `{"parameters":{"quality":[9,10],"interdependence":0.6,"swarm_size":1e6},"t_max":"auto","seed":3}`
	asked := must(design.Read([]byte(keys)))
	id := must(l.Submit(l.Context(), asked, store.Origin{})).ID
	stop := l.work(1, fastest)
	l.running(1)
	stop()
	l.running(0)
	l.work(1, fastest)
	l.running(1)
	if status := must(l.Cancel(l.Context(), id)); status.State != store.Cancelled {
		t.Fatalf("%+v", status)
	}
	l.running(0)
	if r := l.results(id)[0]; !r.Cell.AwaitsLength || r.Warnings[0] != measure.NotRun {
		t.Errorf("%v with %v", r.Cell.Length, r.Warnings)
	}
}
