package model

import (
	"sort"

	"waggle/internal/lib/portmath"
)

// ResponseType names a family of responses.
type ResponseType string

// The families of σ(f), with x₀ the threshold and a the steepness.
const (
	Linear         ResponseType = "linear"          // f
	Sigmoid        ResponseType = "sigmoid"         // 1/(1+e^(−a(f−x₀))) for f > 0, and 0 at f = 0
	BoundedSigmoid ResponseType = "bounded_sigmoid" // f/(1+e^(−a(f−x₀)))
	Piecewise      ResponseType = "piecewise"       // straight lines through given points
)

// ResponseTypes lists every family.
var ResponseTypes = []ResponseType{Linear, Sigmoid, BoundedSigmoid, Piecewise}

// The parameters of the two sigmoids.
var (
	Threshold = Parameter{Name: "threshold", Symbol: "x₀", Required: true, Max: 1}
	Steepness = Parameter{Name: "steepness", Symbol: "a", Required: true, Max: 1e6}
)

// Response is the strength σ(f) of the stop signal that a fraction f sends.
type Response struct {
	Type                 ResponseType
	Threshold, Steepness float64
	// Points are (f, σ) pairs with f rising from 0 to 1.
	Points [][2]float64
}

// PaperResponses are the four curves that the paper studies.
var PaperResponses = []Response{
	{Type: Sigmoid, Threshold: 0.333, Steepness: 20},
	{Type: Sigmoid, Threshold: 0.3, Steepness: 500},
	{Type: BoundedSigmoid, Threshold: 0.3, Steepness: 10},
	{Type: BoundedSigmoid, Threshold: 0.3, Steepness: 500},
}

// IsSigmoid reports whether the family has a threshold and a steepness.
func (t ResponseType) IsSigmoid() bool { return t == Sigmoid || t == BoundedSigmoid }

// At returns σ(f), with the same bits on every CPU.
func (r Response) At(f float64) float64 {
	if r.Type == Sigmoid && f <= 0 {
		return 0
	}
	value, _ := r.Continuous(f)
	return value
}

// Continuous returns σ(f) and σ′(f) without the sigmoid's jump at f = 0.
func (r Response) Continuous(f float64) (value, slope float64) {
	switch r.Type {
	case Sigmoid:
		return r.logistic(f)
	case BoundedSigmoid:
		value, slope = r.logistic(f)
		return f * value, value + f*slope
	case Piecewise:
		i := r.segment(f)
		slope = r.segmentSlope(i)
		return max(0, r.Points[i][1]+float64(slope*(f-r.Points[i][0]))), slope
	default:
		return f, 1
	}
}

// Range bounds Continuous's value over lo ≤ f ≤ hi.
func (r Response) Range(lo, hi float64) (least, most float64) {
	a, _ := r.Continuous(lo)
	b, _ := r.Continuous(hi)
	least, most = min(a, b), max(a, b)
	if r.Type == Piecewise {
		for _, p := range r.Points[r.segment(lo)+1 : r.segment(max(lo, hi))+1] {
			least, most = min(least, p[1]), max(most, p[1])
		}
	}
	return least, most
}

// SlopeRange bounds Continuous's slope over 0 ≤ lo ≤ f ≤ hi.
func (r Response) SlopeRange(lo, hi float64) (least, most float64) {
	switch r.Type {
	case Sigmoid, BoundedSigmoid:
		valueLo, slopeLo := r.logistic(lo)
		valueHi, slopeHi := r.logistic(hi)
		least, most = min(slopeLo, slopeHi), max(slopeLo, slopeHi)
		if lo < r.Threshold && r.Threshold < hi {
			most = r.Steepness / 4
		}
		if r.Type == BoundedSigmoid {
			return valueLo + lo*least, valueHi + hi*most
		}
		return least, most
	case Piecewise:
		first := r.segment(lo)
		least, most = r.segmentSlope(first), r.segmentSlope(first)
		for i := r.segment(hi); i > first; i-- {
			least, most = min(least, r.segmentSlope(i)), max(most, r.segmentSlope(i))
		}
		return least, most
	default:
		return 1, 1
	}
}

// logistic uses e^(−|z|), which cannot overflow and keeps both tails accurate.
func (r Response) logistic(f float64) (value, slope float64) {
	z := float64(r.Steepness * (f - r.Threshold))
	e := portmath.Exp(min(z, -z))
	value = 1 / (1 + e)
	slope = r.Steepness * e * value * value
	if z < 0 {
		value = float64(e * value)
	}
	return value, slope
}

// segment returns the i for which f lies between Points[i] and Points[i+1].
func (r Response) segment(f float64) int {
	return sort.Search(len(r.Points)-2, func(i int) bool { return f < r.Points[i+1][0] })
}

func (r Response) segmentSlope(i int) float64 {
	a, b := r.Points[i], r.Points[i+1]
	return (b[1] - a[1]) / (b[0] - a[0])
}
