package compile

import (
	"math"

	"waggle/internal/expr"
)

// Signal is a part of the rates that depends on time alone. The program reads its bounds over the window from the
// rows Low and High.
type Signal struct {
	Low, High Row
	assumed   expr.Interval // what the program was compiled for
}

// Limits on the size of a signal's bound that is not 0.
const (
	faintestSignal = 0x1p-40
	largestSignal  = 0x1p30
)

// newSignal assumes that a signal which does not start below 0 stays so, as 1 − t/100 does for as long as it is used.
func newSignal(ever expr.Interval, atStart float64) Signal {
	assumed := expr.Interval{Low: max(ever.Low, -largestSignal), High: min(ever.High, largestSignal)}
	if atStart >= 0 {
		assumed.Low = max(assumed.Low, 0)
	}
	if !(assumed.Low <= assumed.High) {
		assumed = expr.Interval{}
	}
	return Signal{assumed: awayFromFaint(assumed)}
}

// Admit widens the signal's bounds over a window to what the rows can hold. If ok is false, the program is of no use
// in that window.
func (s Signal) Admit(bounds expr.Interval) (admitted expr.Interval, ok bool) {
	bounds = awayFromFaint(bounds)
	return bounds, !bounds.MaybeNaN && bounds.Low >= s.assumed.Low && bounds.High <= s.assumed.High
}

// awayFromFaint moves each end that is nearer to 0 than faintestSignal outwards, to 0 or to that size.
func awayFromFaint(v expr.Interval) expr.Interval {
	if math.Abs(v.Low) < faintestSignal {
		v.Low = math.Floor(v.Low/faintestSignal) * faintestSignal
	}
	if math.Abs(v.High) < faintestSignal {
		v.High = math.Ceil(v.High/faintestSignal) * faintestSignal
	}
	return v
}

func (s Signal) facts() facts {
	return facts{
		least: max(s.assumed.Low, faintestSignal), most: max(s.assumed.High, -s.assumed.Low, faintestSignal),
		zero: s.assumed.Low <= 0, signed: s.assumed.Low < 0,
	}
}

// envelope bounds each rate over a window, as a function of the counts and of the signals' bounds.
type envelope struct {
	graph     *expr.Graph // Its variables are those of Program.Wide.
	low, high []expr.ID   // by transition
	invalid   expr.ID     // NaN where low and high cannot be trusted, and 0 elsewhere

	time    *expr.Graph
	signals []Signal
}

// enclose finds the signals of a swarm's rates, and the envelope. The states that never change become constants.
func enclose(s *swarm) *envelope {
	rates, clock := &expr.Graph{Curve: s.Rates().Curve}, len(s.States)
	outputs := rates.Import(s.Rates(), s.Rates().Outputs, func(number int) expr.ID {
		if number < clock && !s.isFree[number] {
			return rates.Constant(float64(s.Start[number]))
		}
		return rates.Variable(number)
	})
	b := newBounder(rates, s)
	e := &envelope{graph: b.to}
	for _, id := range outputs {
		rate := b.enclose(id)
		e.low, e.high = append(e.low, rate.low), append(e.high, rate.high)
	}
	e.invalid = b.to.Apply(expr.If, b.valid, b.to.Constant(0), b.to.Constant(math.NaN()))
	e.time = &expr.Graph{Curve: rates.Curve}
	e.time.Outputs = e.time.Import(rates, b.signalNodes, func(int) expr.ID { return e.time.Variable(0) })
	e.signals = b.signals
	return e
}
