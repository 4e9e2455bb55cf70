package chart

import (
	"image/color"
	"math"
	"testing"
)

func TestTheColoursOfARatioAreCentredOnOne(t *testing.T) {
	values := EmptyExtent()
	values.Include(0, 0.5, 4)
	s, last := NewRatioScale(Axis{Log: true}, values), gradientSteps-1
	for ratio, step := range map[float64]int{0: last / 4, 0.5: last / 4, 1: last / 2, 2: 3 * last / 4, 4: last} {
		if s.Colour(ratio) != diverging[step] {
			t.Errorf("%v has %v, want %v", ratio, s.Colour(ratio), diverging[step])
		}
	}
}

// lightness is CIE's L*.
func lightness(c color.NRGBA) float64 {
	linear := func(v uint8) float64 {
		if v <= 10 {
			return float64(v) / 255 / 12.92
		}
		return math.Pow((float64(v)/255+0.055)/1.055, 2.4)
	}
	return 116*math.Cbrt(0.2126*linear(c.R)+0.7152*linear(c.G)+0.0722*linear(c.B)) - 16
}

func TestSequentialColoursRiseEvenlyInLightness(t *testing.T) {
	first, last := lightness(sequential.at(0)), lightness(sequential.at(1))
	for step, c := range sequential {
		if want := first + (last-first)*float64(step)/(gradientSteps-1); math.Abs(lightness(c)-want) > 0.7 || last-first < 70 {
			t.Errorf("step %d has lightness %.1f, want %.1f", step, lightness(c), want)
		}
	}
}
