package simulated

import (
	"testing"

	"waggle/internal/ensemble"
)

func TestPilotsAreKeptByCellAndBlockUntilTheyAreTheOldest(t *testing.T) {
	var cache pilotCache
	cell, other, pilots := cache.of([]byte("a")), cache.of([]byte("b")), new(ensemble.Pilots)
	cell.Remember(0, pilots)
	if cell.Recall(1) != nil || other.Recall(0) != nil {
		t.Error("another block or cell gets the pilots")
	}
	for block := range rememberedPilots {
		if cell.Recall(0) != pilots {
			t.Fatalf("they are forgotten after %d others", block)
		}
		other.Remember(block, new(ensemble.Pilots))
	}
	if cell.Recall(0) != nil {
		t.Error("the cache grows without bound")
	}
}
