package model

import (
	"encoding/binary"
	"math"
)

// Rates are the four per-agent rates of one option α. With n₀ uncommitted agents
// and fractions f, the option gains and loses an agent at
//
//	gain = n₀·(Discovery + Recruitment·f_α)
//	loss = n_α·(Abandonment + Σ_{β≠α} Inhibition_β·σ(f_β))
type Rates struct {
	Discovery, Abandonment, Recruitment, Inhibition float64
}

// System is the four-rate form of a built-in model, for which the simulator and the mean field have faster code.
type System struct {
	Options  []Rates
	Response Response
}

// PeakRates bounds, over all states, the rate at which one uncommitted agent
// commits and the rate at which one committed agent leaves.
func (s System) PeakRates() (commit, leave float64) {
	var recruitment, signals, loudest float64
	for _, o := range s.Options {
		commit += o.Discovery
		recruitment = max(recruitment, o.Recruitment)
		signals += o.Inhibition
		loudest = max(loudest, o.Inhibition)
	}
	_, peak := s.Response.Range(0, 1)
	for _, o := range s.Options {
		heard := float64((signals - o.Inhibition) * peak)
		if s.Response.Type == Linear || s.Response.Type == BoundedSigmoid {
			heard = min(heard, loudest) // σ(f) ≤ f, and the fractions sum to at most 1
		}
		leave = max(leave, o.Abandonment+heard)
	}
	return commit + recruitment, leave
}

// AppendKey appends bytes that are equal exactly for equal systems.
func (s System) AppendKey(key []byte) []byte {
	key = AppendNumbers(key, float64(len(s.Options)))
	for _, o := range s.Options {
		key = AppendNumbers(key, o.Discovery, o.Abandonment, o.Recruitment, o.Inhibition)
	}
	return s.Response.appendKey(key)
}

func (r Response) appendKey(key []byte) []byte {
	key = AppendNumbers(key, r.Threshold, r.Steepness, float64(len(r.Points)), float64(len(r.Type)))
	for _, p := range r.Points {
		key = AppendNumbers(key, p[0], p[1])
	}
	return append(key, r.Type...)
}

// AppendNumbers appends numbers to a key, with −0 written as 0.
func AppendNumbers(key []byte, numbers ...float64) []byte {
	for _, x := range numbers {
		if x == 0 {
			x = 0
		}
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x))
	}
	return key
}
