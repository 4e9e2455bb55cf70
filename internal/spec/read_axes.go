package spec

import (
	"math"
	"math/big"
	"slices"
	"strconv"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/lib/portmath"
	"waggle/internal/model"
)

// span is an axis written as a range, with either a step or a count.
type span struct {
	From  float64 `json:"from"`
	To    float64 `json:"to"`
	Step  float64 `json:"step,omitzero"`
	Count int     `json:"count,omitzero"`
	Scale string  `json:"scale,omitzero"`

	length  float64
	integer bool
}

var responseParameters = []model.Parameter{model.Threshold, model.Steepness}

func isResponseParameter(name string) bool {
	return name == model.Threshold.Name || name == model.Steepness.Name
}

func (s *Spec) readAxes(vary node) {
	if !vary.given() {
		return
	}
	for _, key := range vary.keys(append(s.parameterNames(), model.Threshold.Name, model.Steepness.Name), s.whyUnknown) {
		n, a := vary.key(key), Axis{Name: key, Columns: s.columnsNamed(key)}
		p := model.Threshold
		if key == model.Steepness.Name {
			p = model.Steepness
		} else if len(a.Columns) > 0 {
			p = s.Columns[a.Columns[0]].Parameter
		}
		if a.parameter, a.Symbol = p, p.Symbol; len(a.Columns) == 1 {
			a.Symbol = s.Columns[a.Columns[0]].Symbol()
		}
		switch {
		case n.is(jsondoc.Array):
			a.Values = readList(n, p)
		case n.is(jsondoc.Object):
			a.span = readSpan(n, p)
			a.Log = a.span.Scale == "log"
		default:
			n.fault("must be a list, {from, to, step} or {from, to, count}, not %s", n.Kind)
		}
		for _, c := range a.Columns {
			s.Columns[c].formula = nil
		}
		s.Axes = append(s.Axes, a)
	}
	s.resolveOverlaps(vary)
}

// resolveOverlaps leaves an option that has its own axis out of the axis for all options.
func (s *Spec) resolveOverlaps(vary node) {
	for i, a := range s.Axes {
		if len(a.Columns) < 2 {
			continue
		}
		s.Axes[i].Columns = slices.DeleteFunc(a.Columns, func(c int) bool { return s.varies(s.Columns[c].Name) })
		if len(s.Axes[i].Columns) == 0 {
			vary.key(a.Name).useless("has no effect, because every option has an axis of its own")
		}
	}
}

func readList(n node, p model.Parameter) (values []float64) {
	if len(n.Items) == 0 {
		n.fault("must hold at least one value")
	}
	for _, item := range n.items() {
		values = append(values, item.number(p))
	}
	tidyCrossings(values)
	seen := map[float64]bool{}
	for i, x := range values {
		if seen[x] {
			n.item(i).fault("repeats the value %s; if that comes of decimal commas, write 0.5, not 0,5", format(x))
		}
		seen[x] = true
	}
	return values
}

func readSpan(n node, p model.Parameter) *span {
	n.keys([]string{"from", "to", "step", "count", "scale"}, nil)
	sp := &span{From: n.key("from").number(p), To: n.key("to").number(p), integer: p.Integer}
	step, count, scale := n.key("step"), n.key("count"), n.key("scale")
	logarithmic := scale.given() && scale.choice([]string{"linear", "log"}) == 1
	switch {
	case step.given() == count.given():
		n.fault(`needs either "step" or "count"`)
	case step.given() && logarithmic:
		scale.fault(`a log scale needs "count", not "step"`)
	case step.given():
		sp.readStep(step, p)
	default:
		sp.readCount(n, logarithmic)
	}
	return sp
}

func (sp *span) readStep(n node, p model.Parameter) {
	sp.Step = n.number(model.Parameter{Min: -1e15, Max: 1e15, Integer: p.Integer})
	switch steps := (sp.To - sp.From) / sp.Step; {
	case sp.Step == 0:
		n.fault("must not be 0")
	case steps < 0:
		n.fault("runs the wrong way: from %s to %s needs a step of %s", format(sp.From), format(sp.To), format(-sp.Step))
	case steps >= 0:
		exact := new(big.Rat).Sub(decimal(sp.To), decimal(sp.From))
		steps, _ = exact.Quo(exact, decimal(sp.Step)).Float64()
		sp.length = math.Floor(steps+stepSlack) + 1
	}
}

// stepSlack lets a step that was itself rounded, such as 0.3333333333333333, reach the end.
const stepSlack = 1e-9

func (sp *span) readCount(n node, logarithmic bool) {
	sp.length, sp.Scale = n.key("count").number(model.Parameter{Min: 1, Max: maxCells, Integer: true}), "linear"
	if math.IsNaN(sp.length + sp.From + sp.To) {
		return
	}
	sp.Count = int(sp.length)
	if (sp.Count == 1) != (sp.From == sp.To) {
		n.key("count").fault("must be 1 if from equals to, and at least 2 if not")
	}
	if logarithmic {
		sp.Scale = "log"
		for i, end := range []float64{sp.From, sp.To} {
			if end <= 0 {
				n.key([]string{"from", "to"}[i]).fault("must be above 0 on a log scale")
			}
		}
	}
}

// decimal is the number that a person means by x: its shortest decimal form.
func decimal(x float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return exact
}

func (sp *span) values() []float64 {
	values := make([]float64, int(sp.length))
	last := len(values) - 1
	at := sp.linear(last)
	if sp.Scale == "log" {
		at = sp.logarithmic(last)
	}
	for i := range values {
		if values[i] = at(i); sp.integer {
			values[i] = math.Round(values[i])
		}
	}
	if sp.Step == 0 || math.Abs(values[last]-sp.To) <= 2*stepSlack*math.Abs(sp.Step) {
		values[last] = sp.To
	}
	values[0] = sp.From
	return slices.Compact(values)
}

// linear works in exact fractions, so that 0.1 + 2·0.1 is 0.3.
func (sp *span) linear(last int) func(int) float64 {
	from, step := decimal(sp.From), decimal(sp.Step)
	if sp.Step == 0 && last > 0 {
		step.Sub(decimal(sp.To), from).Quo(step, big.NewRat(int64(last), 1))
	}
	// Over a common denominator, small integers divide with a single rounding.
	denominator := new(big.Int).Mul(from.Denom(), step.Denom())
	start, stride := new(big.Int).Mul(from.Num(), step.Denom()), new(big.Int).Mul(step.Num(), from.Denom())
	numerator := new(big.Int)
	return func(i int) float64 {
		numerator.Mul(stride, numerator.SetInt64(int64(i))).Add(numerator, start)
		if numerator.BitLen() <= 53 && denominator.BitLen() <= 53 {
			return float64(numerator.Int64()) / float64(denominator.Int64())
		}
		x, _ := new(big.Rat).SetFrac(numerator, denominator).Float64()
		return x
	}
}

// logarithmic rounds to 12 digits, so that 1 to 100 passes through exactly 10.
func (sp *span) logarithmic(last int) func(int) float64 {
	from, to := portmath.Log(sp.From), portmath.Log(sp.To)
	return func(i int) float64 {
		x := portmath.Exp(from + (to-from)*float64(i)/float64(max(last, 1)))
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 11, 64), 64)
		return min(max(x, min(sp.From, sp.To)), max(sp.From, sp.To))
	}
}
