package store

import (
	"errors"
	"testing"

	"waggle/internal/design"
	"waggle/internal/schedule"
	"waggle/internal/testkit/pgtest"
)

func TestACuttingIsGivenOutOnceAndRoomIsFoundAgain(t *testing.T) {
	t.Parallel()
	db, ctx := pgtest.New(t), t.Context()
	s := must(open(t, db))
	asked := must(design.Read([]byte(`{"parameters":{"quality":[9,10],"interdependence":0.3},"realizations":1e6}`)))
	id := must(submit(ctx, s, asked, "", "")).ID
	if narrow := must(s.NarrowSweeps(ctx)); len(narrow) > 0 || len(must(s.Backlog(ctx, id)).Rounds) > 0 {
		t.Fatal("a full window has room")
	}
	db.Exec(t, `DELETE FROM batches`) // as a worker leaves it that dies after finishing them
	if narrow := must(s.NarrowSweeps(ctx)); len(narrow) != 1 {
		t.Fatalf("%d sweeps have room", len(narrow))
	}
	cutting := must(schedule.New(asked).Cut(ctx, must(s.Backlog(ctx, id))))
	if err := s.GiveOut(ctx, id, cutting); err != nil || db.Int(t, `SELECT count(*) FROM batches`) != 2 {
		t.Fatalf("%v, or the window is not full", err)
	}
	db.Exec(t, `DELETE FROM batches`)
	if err := s.GiveOut(ctx, id, cutting); !errors.Is(err, ErrOutdated) || db.Int(t, `SELECT count(*) FROM batches`) > 0 {
		t.Errorf("%v, or the same ranges were given out twice", err)
	}
}
