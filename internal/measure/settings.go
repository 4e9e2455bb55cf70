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

// PlateauStart is the first bin of the plateau.
func (s Settings) PlateauStart() int { return s.Bins - s.PlateauBins }

// Rule is a way to say how long a swarm takes to decide.
type Rule int

// The rules. One tally serves all of them.
const (
	Fluctuation Rule = iota // t_ss is when the populations come within their own fluctuations of the plateau
	Band                    // t_ss is when they come within a fixed distance of it
	Quorum                  // ψ rests on the quorum, and t_ss is as under Fluctuation
)

// ByRule holds a value for each of the rules that give a t_ss.
type ByRule[T any] [Band + 1]T

// settling is the rule that gives t_ss.
func (r Rule) settling() Rule {
	if r == Quorum {
		return Fluctuation
	}
	return r
}
