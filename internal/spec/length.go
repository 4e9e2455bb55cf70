package spec

import (
	"fmt"
	"math"

	"waggle/internal/expr"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// Auto is the value of t_max or bin_width that leaves it to pilot runs.
const Auto = "auto"

// The range of t_max and of bin_width, and the most bins of a run.
const (
	ShortestTime = 1e-9
	LongestTime  = 1e15
	MaxBins      = 250_000
)

// Length is how long a realization runs, and in what bins.
type Length struct{ TMax, BinWidth float64 }

// lengthKeys are in the order of Length's fields.
var lengthKeys = [...]string{"t_max", "bin_width"}

// lengthFormulas holds those of t_max and bin_width that are expressions.
type lengthFormulas struct {
	formulas [len(lengthKeys)]*model.Formula // nil for a number and for auto
	values   *expr.Graph                     // has an output for each that is not nil, and is nil if both are
}

// isAuto reports whether a value is the word, and not a parameter of that name.
func isAuto(root, n node) bool {
	return n.is(jsondoc.String) && n.Text == Auto &&
		!root.key("parameters").key(Auto).given() && !root.key("vary").key(Auto).given()
}

// parseLength comes before the parameters are declared, so that those which it names count as used.
func (s *Spec) parseLength(root node) {
	for i, key := range lengthKeys {
		if n := root.key(key); n.is(jsondoc.String) && !isAuto(root, n) {
			s.parseFormula(n)
			s.length.formulas[i] = new(s.typed.formulas[n.pointer])
		}
	}
}

func (s *Spec) expandLength(root node) {
	var formulas []model.Formula
	for _, formula := range s.length.formulas {
		if formula != nil {
			formulas = append(formulas, *formula)
		}
	}
	if formulas != nil {
		s.length.values = model.ExpandSettings(s.layout(), formulas, root.report)
	}
}

// readLength leaves the default in the place of a value that is not a number.
func (s *Spec) readLength(root node) {
	duration, width := root.key("t_max"), root.key("bin_width")
	number := func(n node, p model.Parameter) float64 {
		if n.is(jsondoc.String) {
			return p.Default
		}
		return n.numberOr(p)
	}
	s.Length = Length{TMax: number(duration, tMax), BinWidth: number(width, binWidth)}
	s.AutoTMax = isAuto(root, duration)
	s.AutoBinWidth = isAuto(root, width) || s.AutoTMax && !width.given()
	if s.Method == Exact {
		return
	}
	if s.AutoTMax && s.template != nil && s.template.DependsOnTime() {
		duration.fault(`cannot be "auto" where a rate depends on t, because no pilot run shows what comes after its end; ` +
			`give a number or an expression of parameters. bin_width may still be "auto"`)
	}
	if why := s.tooManyBins(); why != "" && !s.LengthVaries() {
		culprit := width
		if !culprit.given() {
			culprit = duration
		}
		culprit.fault("%s", why)
	}
}

func (l Length) tooManyBins() (why string) {
	if bins := math.Ceil(l.TMax / l.BinWidth * (1 - 1e-12)); bins > MaxBins {
		return fmt.Sprintf("t_max / bin_width gives %s bins, and the limit is %d; raise bin_width", format(bins), MaxBins)
	}
	return ""
}

// HasAuto reports whether pilot runs must choose t_max or bin_width before a cell can be computed.
func (r Run) HasAuto() bool { return r.Method != Exact && (r.AutoTMax || r.AutoBinWidth) }

// LengthVaries reports whether t_max or bin_width is not a number, so that cells may differ in them.
func (s *Spec) LengthVaries() bool {
	return s.HasAuto() || s.length.formulas[0] != nil || s.length.formulas[1] != nil
}

// LengthOf puts the values that the spec's expressions have for a swarm into a length.
func (s *Spec) LengthOf(swarm model.Swarm, l Length) Length {
	if s.length.values == nil {
		return l
	}
	values := swarm.Evaluate(s.length.values)
	for i, place := range []*float64{&l.TMax, &l.BinWidth} {
		if s.length.formulas[i] != nil {
			*place, values = values[0], values[1:]
		}
	}
	return l
}

// checkLength finds why the expressions give a swarm no length that it can be run with.
func (s *Spec) checkLength(swarm model.Swarm) (fault model.Fault, found bool) {
	if s.length.values == nil {
		return fault, false
	}
	l := s.LengthOf(swarm, s.Length)
	for i, value := range []float64{l.TMax, l.BinWidth} {
		if formula := s.length.formulas[i]; formula != nil {
			if fault.Pointer = formula.Pointer; unmet(tMax, value) != "" {
				fault.Detail = fmt.Sprintf("gives %s, which must be %s", format(value), unmet(tMax, value))
				return fault, true
			}
		}
	}
	if !s.HasAuto() && s.Method != Exact {
		fault.Detail = l.tooManyBins()
	}
	return fault, fault.Detail != ""
}

// addLength writes t_max and bin_width. An exact spec leaves out a default, unless that would then be "auto".
func (s *Spec) addLength(spec *object) {
	numbers, auto := [...]float64{s.TMax, s.BinWidth}, [...]bool{s.AutoTMax, s.AutoBinWidth}
	defaults := [...]float64{tMax.Default, binWidth.Default}
	for i, key := range lengthKeys {
		switch formula := s.length.formulas[i]; {
		case formula != nil:
			spec.add(key, encode(formula.Source))
		case auto[i]:
			spec.add(key, encode(Auto))
		case s.Method != Exact || numbers[i] != defaults[i] || s.AutoTMax:
			spec.number(key, numbers[i])
		}
	}
}
