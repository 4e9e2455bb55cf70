package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
)

// tick is a mark on a scale. On a log scale its position is a logarithm.
type tick struct {
	position float64
	label    string
}

func (t tick) length() vg.Length {
	if t.label == "" {
		return tickLength / 2
	}
	return tickLength
}

// width is the room that the label needs beside its neighbours.
func (t tick) width() vg.Length { return textWidth(t.label, smallSize) + 5 }

func countLabels(ticks []tick) (n int) {
	for _, t := range ticks {
		if t.label != "" {
			n++
		}
	}
	return n
}

func categoryTicks(names []string) (ticks []tick) {
	const longest = 125
	for i, name := range names {
		ticks = append(ticks, tick{position: float64(i), label: shorten(name, smallSize, longest)})
	}
	return ticks
}

// roundStep is the least of 1, 2 or 5 times a power of ten that cuts a span into at most so many steps.
func roundStep(span, steps float64) float64 {
	power := math.Pow(10, math.Floor(log10(span/steps)))
	for _, multiple := range []float64{1, 2, 5} {
		if span/(power*multiple) <= steps {
			return power * multiple
		}
	}
	return power * 10
}

const mostSteps = 7

func roundTicks(least, most, steps float64) (ticks []tick) {
	step := roundStep(most/2-least/2, steps/2) // halves cannot overflow
	if !(step > 0) {
		return nil
	}
	decimals := max(0, -int(math.Floor(log10(step)+1e-9)))
	for i := math.Ceil(least/step - 1e-9); i <= most/step+1e-9; i++ {
		value := i * step
		if value == 0 {
			value = 0 // not −0
		}
		label := strconv.FormatFloat(value, 'f', decimals, 64)
		if len(label) > 7 {
			label = scientific(value)
		}
		ticks = append(ticks, tick{position: value, label: withMinus(label)})
	}
	return ticks
}

// wholeTicks leaves out the ticks at fractions, and writes the others without decimals.
func wholeTicks(ticks []tick) (whole []tick) {
	for _, t := range ticks {
		units, decimals, _ := strings.Cut(t.label, ".")
		if strings.Trim(decimals, "0") == "" {
			t.label = units
		} else if !strings.Contains(decimals, "·") { // 2.5·10⁶ is whole
			continue
		}
		whole = append(whole, t)
	}
	return whole
}

// scientific writes a number as 2.5·10⁻⁸, unless it is shorter in full.
func scientific(value float64) string {
	digits, exponent, found := strings.Cut(strconv.FormatFloat(value, 'g', 10, 64), "e")
	if !found && math.Abs(value) >= 1e6 {
		digits, exponent, found = strings.Cut(strconv.FormatFloat(value, 'e', 9, 64), "e")
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	if !found {
		return digits
	}
	power, _ := strconv.Atoi(exponent) // strconv wrote it
	return timesPowerOfTen(digits, power)
}

func timesPowerOfTen(digits string, power int) string {
	return strings.TrimPrefix(digits+"·", "1·") + "10" + superscript(withMinus(strconv.Itoa(power)))
}

func withMinus(number string) string { return strings.ReplaceAll(number, "-", "−") }

// logTicks marks the scale from 10^low to 10^high.
func logTicks(low, high, steps float64) (ticks []tick) {
	decades := high - low
	if decades < 0.9 { // too short for powers of ten to tell much
		for _, t := range roundTicks(math.Pow(10, low), min(math.Pow(10, high), math.MaxFloat64), steps) {
			ticks = append(ticks, tick{position: log10(t.position), label: t.label})
		}
		return ticks
	}
	every := max(1, int(roundStep(decades, steps)))
	inFull := low > -4 && high < 5
	for power := int(math.Floor(low)); float64(power) <= high; power++ {
		for multiple := 1; multiple < 10; multiple++ {
			t := tick{position: float64(power) + log10(float64(multiple))}
			labelled := multiple == 1 && power%every == 0 || decades < 2.5*steps/mostSteps && (multiple == 2 || multiple == 5)
			if t.position < low-1e-9 || t.position > high+1e-9 || !labelled && every > 1 {
				continue
			}
			if labelled && inFull {
				t.label = strconv.FormatFloat(float64(multiple)*math.Pow10(power), 'f', max(0, -power), 64)
			} else if labelled {
				t.label = timesPowerOfTen(strconv.Itoa(multiple), power)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}
