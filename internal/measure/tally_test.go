package measure

import (
	"slices"
	"testing"

	"waggle/internal/engine"
)

var twoOptions = Layout{Options: 2, Settling: 3, HasPlateau: true}

func stored(t *testing.T, tally *Tally) *Tally {
	data := tally.Encode()
	for length := range data {
		if _, err := DecodeTally(data[:length]); !Unreadable(err) {
			t.Errorf("the first %d bytes give %v", length, err)
		}
	}
	decoded, err := DecodeTally(data)
	if err != nil {
		t.Fatal(err)
	}
	return decoded
}

func TestEachEngineKeepsItsFormatAndItsWarnings(t *testing.T) {
	for version, want := range map[int]struct {
		format   byte
		warnings []Warning
	}{1: {1, nil}, 2: {2, []Warning{BinsTooWide}}, 3: {4, []Warning{BinsTooWide, Deadlock}}} {
		tally := NewTally(twoOptions, engine.RulesOf(version))
		for range 2 {
			tally.Include(&Outcome{BestBins: 20, BestFraction: 10, SettlingBins: ByRule[uint64]{9, 9}, Deadlocked: true})
		}
		s := stored(t, tally).Summarize(Reading{
			Settings: NewSettings(100, 1, 0.2, 0.1), Rules: engine.RulesOf(version), Options: 2, Attractors: Attractors{Fractions: []float64{0.5}},
		})
		if tally.Encode()[0] != want.format || !slices.Equal(s.Warnings, want.warnings) || s.TSS.Value != 3 || (s.TSS.Error == 0) != (version == 1) {
			t.Errorf("engine %d has format %d and gives %+v", version, tally.Encode()[0], s)
		}
	}
}

func TestTheLowestFailureIsTheCellsInAnyOrder(t *testing.T) {
	for _, warning := range []Warning{BadRate, "no_room"} {
		failures := []Failure{{7, warning, "the lowest"}, {30, BadRate, "a later one"}}
		for range 2 {
			var total Tally
			for _, f := range failures {
				part := NewTally(twoOptions, engine.Rules{})
				part.IncludeFailed(20, f)
				if err := total.Add(stored(t, part)); err != nil {
					t.Fatal(err)
				}
			}
			if s := total.Summarize(Reading{Options: 2}); s.Realizations != 40 || !slices.Equal(s.Warnings, []Warning{warning}) || s.Detail != "the lowest" {
				t.Errorf("got %+v", s)
			}
			slices.Reverse(failures)
		}
	}
}
