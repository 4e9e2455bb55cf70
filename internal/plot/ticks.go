package plot

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// roundTicks steps by 1, 2 or 5 times a power of ten. gonum's own may step by 3 or 9.
type roundTicks struct{}

func (roundTicks) Ticks(least, most float64) (ticks []plot.Tick) {
	const mostSteps = 7
	power := math.Floor(math.Log10((most - least) / mostSteps))
	step := math.Pow(10, power)
	for _, multiple := range []float64{1, 2, 5, 10} {
		if (most-least)/(step*multiple) <= mostSteps {
			step *= multiple
			break
		}
	}
	decimals := max(0, -int(math.Floor(math.Log10(step)+1e-9)))
	for i := math.Ceil(least / step); i*step <= most; i++ {
		value := i*step + 0 // not −0
		label := strconv.FormatFloat(value, 'f', decimals, 64)
		if len(label) > 7 {
			label = strconv.FormatFloat(value, 'g', 10, 64)
		}
		ticks = append(ticks, plot.Tick{Value: value, Label: strings.Replace(label, "-", "−", 1)})
	}
	return ticks
}

// decadeTicks label powers of ten, and their doubles and fives if there are few.
type decadeTicks struct{}

func (decadeTicks) Ticks(least, most float64) (ticks []plot.Tick) {
	decades := math.Log10(most / least)
	every := int(decades/6) + 1
	for power := int(math.Floor(math.Log10(least))); math.Pow10(power) <= most; power++ {
		for multiple := 1; multiple < 10; multiple++ {
			tick := plot.Tick{Value: float64(multiple) * math.Pow10(power)}
			if multiple == 1 && power%every == 0 || decades < 2.2 && (multiple == 2 || multiple == 5) {
				tick.Label = strconv.FormatFloat(tick.Value, 'g', 6, 64)
			}
			if tick.Value >= least && tick.Value <= most && (tick.Label != "" || every == 1) {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}
