// Package measure turns simulated realizations into tallies that add up, and
// tallies into the measures of a cell. docs/model.md defines each measure.
package measure

import "math"

// Settings say how a realization is cut up and judged.
type Settings struct {
	Duration    float64
	Bins        int
	PlateauBins int     // the last bins, which stand for the stationary state
	Band        float64 // of the band rule
}

// NewSettings cuts duration into equal bins no wider than binWidth, and takes the
// given share of them, rounded up, as the plateau.
func NewSettings(duration, binWidth, plateau, band float64) Settings {
	bins := Ceil(duration / binWidth)
	return Settings{Duration: duration, Bins: int(bins), PlateauBins: int(Ceil(plateau * bins)), Band: band}
}

// Ceil rounds a positive x up, but not a whole number that rounding error has
// pushed up, such as 2.1/0.3.
func Ceil(x float64) float64 { return max(1, math.Ceil(x*(1-1e-12))) }

// BinWidth is the real width of a bin.
func (s Settings) BinWidth() float64 { return s.Duration / float64(s.Bins) }

func (s Settings) plateauStart() int { return s.Bins - s.PlateauBins }

// Rule is a way to decide when a population has settled.
type Rule int

// The settling rules. Every tally holds both.
const (
	Fluctuation Rule = iota
	Band
	rules
)
