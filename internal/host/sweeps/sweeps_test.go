package sweeps_test

import (
	"bytes"
	"errors"
	"log/slog"
	"slices"
	"testing"

	"waggle/internal/host/sweeps"
	"waggle/internal/measure"
	"waggle/internal/testkit/pgtest"
	"waggle/internal/testkit/sweeptest"
	"waggle/store"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func TestAStoredSweepComesBackWithEveryCell(t *testing.T) {
	ctx, database := t.Context(), pgtest.New(t)
	db := sweeptest.Must(store.Open(ctx, string(database), 2, slog.New(slog.DiscardHandler)))
	defer db.Close()
	// Its 1200 cells take more than one page of results, and a page of 1000 would split a point.
	asked := sweeptest.Read(t, `"parameters":{"quality":[9,10]},"vary":{"interdependence":{"from":0,"to":1,"count":400}},
		"responses":[{"type":"sigmoid","threshold":0.3,"steepness":20},{"type":"sigmoid","threshold":0.3,"steepness":500}]`)
	id := sweeptest.Must(sweeps.In(db).Submit(ctx, asked, store.Origin{})).ID

	stored := sweeps.In(db)
	loaded := sweeptest.Must(stored.Design(ctx, id))
	if !bytes.Equal(loaded.JSON(), asked.JSON()) {
		t.Errorf("got %s, want %s", loaded.JSON(), asked.JSON())
	}
	next := 0
	for r, err := range stored.Results(ctx, id, loaded, measure.Fluctuation, loaded.All()) {
		if err != nil || r.Cell.Index != next || !slices.Contains(r.Warnings, measure.NotRun) {
			t.Fatalf("row %d is cell %d, with %v and %v", next, r.Cell.Index, r.Warnings, err)
		}
		next++
	}
	if next != 1200 {
		t.Errorf("%d rows", next)
	}

	database.Exec(t, `UPDATE sweeps SET spec = '{"of_a_later_release":1}'`)
	if _, err := sweeps.In(db).Design(ctx, id); !errors.As(err, new(store.TooOldError)) {
		t.Errorf("a spec that it cannot read gives %v", err)
	}
}
