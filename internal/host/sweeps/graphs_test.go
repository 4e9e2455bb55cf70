package sweeps

import (
	"log/slog"
	"testing"

	"waggle/internal/design"
	"waggle/internal/testkit/pgtest"
	"waggle/store"
)

func TestDesignsShareAStoredGraphAndAreDroppedForItsMemory(t *testing.T) {
	db, err := store.Open(t.Context(), string(pgtest.New(t)), 2, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	s, links := In(db), "[0,1]"
	for len(links) < 20_000 {
		links += "," + links
	}
	load := func() *design.Sweep {
		asked, err := s.Read(t.Context(), []byte(`{"parameters":{"quality":[9,10],"interdependence":0.6},"realizations":1,`+
			`"space":{"type":"graph","agents":1000,"links":[`+links+`]}}`))
		if err != nil {
			t.Fatal(err)
		}
		stored, err := s.Submit(t.Context(), asked, store.Origin{})
		if err != nil {
			t.Fatal(err)
		}
		loaded, err := s.Design(t.Context(), stored.ID)
		if err != nil {
			t.Fatal(err)
		}
		return loaded
	}
	first, second := load(), load()
	if first.Graphs()[0] != second.Graphs()[0] {
		t.Error("each design has a copy of the graph")
	}
	if least := 1000 * 16; len(s.designs) != 2 || s.graphBytes < least { // the headers of the names alone
		t.Errorf("%d designs count as %d bytes", len(s.designs), s.graphBytes)
	}
	s.graphBytes = mostGraphBytes
	if load(); len(s.designs) != 1 {
		t.Errorf("%d designs are kept past the limit", len(s.designs))
	}
}
