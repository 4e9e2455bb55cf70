package spec

import (
	"fmt"
	"math"
	"slices"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

func (s *Spec) readResponses(list, vary node) {
	s.Responses = []Response{{Response: model.Response{Type: model.Linear}}}
	faults := len(list.faults)
	switch {
	case !s.hasResponse() && list.given():
		list.useless("has no effect, because no rate calls sigma; remove it, or use sigma(…) in a rate")
	case !s.hasResponse():
	case !list.given():
		for _, r := range model.PaperResponses {
			if r := leaveToAxes(Response{Response: r}, vary); s.indexOfName(r.Name()) < 0 {
				s.Responses = append(s.Responses, r)
			}
		}
	case !list.expect(jsondoc.Array):
	case len(list.Items) > maxResponses+1:
		list.fault("must hold at most %d responses beside the linear one", maxResponses)
	default:
		for i := range list.Items {
			before := len(list.faults)
			if r := readResponse(list.item(i), vary); len(list.faults) == before {
				s.addResponse(list.item(i), r)
			}
		}
		if len(s.Responses) > maxResponses+1 {
			list.fault("must hold at most %d responses beside the linear one", maxResponses)
		}
	}
	hasSigmoid := slices.ContainsFunc(s.Responses, func(r Response) bool { return r.Type.IsSigmoid() })
	for _, p := range responseParameters {
		if vary.key(p.Name).given() && !hasSigmoid && len(list.faults) == faults {
			vary.key(p.Name).useless("has no effect without a sigmoid or bounded_sigmoid response")
		}
	}
}

func (s *Spec) indexOfName(name string) int {
	return slices.IndexFunc(s.Responses, func(r Response) bool { return r.Name() == name })
}

// addResponse keeps names distinct, because tables and figures group by them.
func (s *Spec) addResponse(n node, r Response) {
	if r.Type == model.Piecewise && r.Label == "" {
		for i := 2; s.indexOfName(r.Name()) >= 0; i++ {
			r.Label = fmt.Sprintf("%s %d", r.Type, i)
		}
	}
	switch twin := s.indexOfName(r.Name()); {
	case r.Type == model.Linear && twin <= 0:
		s.Responses[0] = r
	case twin < 0:
		s.Responses = append(s.Responses, r)
	case r.Label != "":
		n.key("label").fault("%q already names another response", r.Label)
	default:
		n.fault("repeats the response %s", r.Name())
	}
}

func readResponse(n, vary node) (r Response) {
	keys := n.keys([]string{"type", "label", model.Threshold.Name, model.Steepness.Name, "points"}, nil)
	if !n.is(jsondoc.Object) {
		return r
	}
	r.Label = n.key("label").text(maxLabelLength)
	var types []string
	for _, t := range model.ResponseTypes {
		types = append(types, string(t))
	}
	i := n.key("type").choice(types)
	if i < 0 {
		return r
	}
	r.Type = model.ResponseTypes[i]
	for _, key := range keys {
		foreign := isResponseParameter(key) && !r.Type.IsSigmoid() || key == "points" && r.Type != model.Piecewise
		if foreign && n.key(key).given() {
			n.key(key).fault("does not apply to a %s response", r.Type)
		}
	}
	shape := func(p model.Parameter) float64 {
		if !n.key(p.Name).given() && vary.key(p.Name).given() {
			return math.NaN()
		}
		return n.key(p.Name).number(p)
	}
	if r.Type.IsSigmoid() {
		r.Threshold, r.Steepness = shape(model.Threshold), shape(model.Steepness)
	} else if r.Type == model.Piecewise {
		r.Points = readPoints(n.key("points"))
	}
	return leaveToAxes(r, vary)
}

func leaveToAxes(r Response, vary node) Response {
	if r.Type.IsSigmoid() && vary.key(model.Threshold.Name).given() {
		r.Threshold = math.NaN()
	}
	if r.Type.IsSigmoid() && vary.key(model.Steepness.Name).given() {
		r.Steepness = math.NaN()
	}
	return r
}

// narrowestSegment keeps a piecewise response no steeper than fixed points can be found on.
const narrowestSegment = 1e-6

func readPoints(list node) (points [][2]float64) {
	if !list.expect(jsondoc.Array) {
		return nil
	}
	if len(list.Items) < 2 || len(list.Items) > maxPoints {
		list.fault("must hold from 2 to %d pairs [f, σ]", maxPoints)
		return nil
	}
	previous := math.NaN()
	for i := range list.Items {
		pair := list.item(i)
		if !pair.is(jsondoc.Array) || len(pair.Items) != 2 {
			pair.fault("must be a pair [f, σ]")
			continue
		}
		f, sigma := pair.item(0).number(model.Parameter{Max: 1}), pair.item(1).number(model.Parameter{Max: 1000})
		switch {
		case i == 0 && f > 0:
			pair.item(0).fault("the first point must be at f = 0")
		case i == len(list.Items)-1 && f < 1:
			pair.item(0).fault("the last point must be at f = 1")
		case f-previous < 0.999*narrowestSegment:
			pair.item(0).fault("f must rise by at least %g from point to point", narrowestSegment)
		}
		previous, points = f, append(points, [2]float64{f, sigma})
	}
	return points
}
