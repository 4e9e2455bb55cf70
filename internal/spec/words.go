package spec

import (
	"math"
	"strconv"
	"strings"
)

// Describe writes a value of the axis, such as "λ = 0.2".
func (a Axis) Describe(x float64) string {
	if a.Listed == nil {
		return a.Symbol + " = " + Brief(x)
	}
	parts := make([]string, len(a.Listed))
	for i, listed := range a.Listed {
		parts[i] = listed.Describe(listed.Values[int(x)])
	}
	return strings.Join(parts, ", ")
}

// Brief writes a parameter's value for people, to six digits.
func Brief(x float64) string {
	if math.Abs(x) < 1e5 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	}
	return format(x)
}

// format writes a number in full, with an exponent only if it is very small or large.
func format(x float64) string {
	if size := math.Abs(x); size != 0 && (size < 1e-4 || size >= 1e9) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Subscript writes a whole number in subscript digits.
func Subscript(n int) string {
	digits := []rune(strconv.Itoa(n))
	for i := range digits {
		digits[i] += '₀' - '0'
	}
	return string(digits)
}

// Symbol is the column as the literature writes it, such as q₁ or f₁(0).
func (c Column) Symbol() string {
	symbol := c.Parameter.Symbol
	if c.Option == 0 {
		return symbol
	}
	end := strings.Index(symbol+"(", "(")
	return symbol[:end] + Subscript(c.Option) + symbol[end:]
}
