package spec

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/lib/jsondoc"
	"waggle/internal/model"
)

// JSON is the spec with every default filled in. Load gives the same spec back.
// The order of the axes numbers the cells, so it is written by hand, not from a map.
func (s *Spec) JSON() json.RawMessage {
	var spec, vary object
	for _, a := range s.Axes {
		vary.add(a.Name, a.json())
	}
	spec.add("name", encode(s.Name))
	spec.add("model", s.modelJSON())
	spec.add("parameters", s.parametersJSON())
	spec.add("vary", vary.String())
	if s.space != nil {
		spec.add("space", s.space.written.String())
	}
	if s.hasResponse() {
		spec.add("responses", s.responsesJSON())
	}
	if len(s.Observed) > 0 && !s.observesStates {
		spec.add("observe", s.typed.observe)
	}
	s.addStart(&spec)
	s.addReach(&spec)
	if s.Method == Exact {
		spec.add("method", encode(string(s.Method)))
		s.addLength(&spec)
	} else {
		s.addRun(&spec)
	}
	return json.RawMessage(spec.String())
}

func (a Axis) json() string {
	if a.span != nil {
		return encode(a.span)
	}
	return encode(a.Values)
}

func (s *Spec) modelJSON() string { return cmp.Or(s.typed.model, encode(s.Model.Name)) }

// addRun leaves out a default that engine 1 did not have, so that an old request keeps its fingerprint.
func (s *Spec) addRun(spec *object) {
	spec.add("realizations", strconv.Itoa(s.Realizations))
	s.addLength(spec)
	spec.number("plateau", s.Plateau)
	spec.number("band", s.Band)
	spec.add("seed", strconv.FormatUint(s.Seed, 10))
	var precision object
	for _, p := range s.Precision {
		precision.number(p.Measure, p.Error)
	}
	if precision != nil {
		spec.add("precision", precision.String())
	}
	if s.Until != UntilTMax && s.Until != UntilReached {
		spec.add("until", encode(string(s.Until)))
	}
}

// Fingerprint is equal for requests that ask for the same, whatever seed was drawn for them.
func (s *Study) Fingerprint() []byte {
	asked := cmp.Or(s.unrounded, s) // as engine 1 saw it, so that a request can be repeated across an upgrade
	first := *asked.Spec
	if s.seedDrawn {
		first.Seed = 0
	}
	unseeded := *asked
	unseeded.Spec = &first
	sum := sha256.Sum256(strconv.AppendBool(unseeded.JSON(), s.seedDrawn))
	return sum[:]
}

// HasFingerprint reports whether a stored fingerprint is of this request. Release 0.2.0 took that of an exact spec
// without its t_max and bin_width.
func (s *Study) HasFingerprint(stored []byte) bool {
	if slices.Equal(stored, s.Fingerprint()) {
		return true
	} else if s.Method != Exact {
		return false
	}
	study := *cmp.Or(s.unrounded, s)
	first := *study.Spec
	first.Length, study.Spec = Length{TMax: tMax.Default, BinWidth: binWidth.Default}, &first
	return slices.Equal(stored, study.Fingerprint())
}

// addDefaults adds to some parameters those that are left to their defaults.
func (s *Spec) addDefaults(parameters *object) {
	for _, p := range s.Model.Parameters {
		if !p.Required && !s.varies(p.Name) && !parameters.has(p.Name) {
			parameters.number(p.Name, p.Default)
		}
	}
}

func (s *Spec) parametersJSON() string {
	parameters := slices.Clone(s.typed.parameters)
	if parameters != nil {
		s.addDefaults(&parameters)
		return parameters.String()
	}
	for _, p := range s.Model.Parameters {
		columns := s.columnsNamed(p.Name)
		var values []float64
		for _, c := range columns {
			values = append(values, s.Columns[c].Value)
		}
		switch {
		case s.varies(p.Name) && p.Name != model.Quality:
		case p.PerOption && !slices.ContainsFunc(values, math.IsNaN):
			parameters.add(p.Name, encode(values))
		default:
			for _, c := range columns {
				parameters.number(s.Columns[c].Name, s.Columns[c].Value)
			}
		}
	}
	return parameters.String()
}

func (s *Spec) responsesJSON() string {
	var list []string
	for _, r := range s.Responses {
		var response object
		response.add("type", encode(string(r.Type)))
		if r.Type.IsSigmoid() {
			response.number(model.Threshold.Name, r.Threshold)
			response.number(model.Steepness.Name, r.Steepness)
		}
		if r.Points != nil {
			response.add("points", encode(r.Points))
		}
		if r.Label != "" {
			response.add("label", encode(r.Label))
		}
		list = append(list, response.String())
	}
	return "[" + strings.Join(list, ",") + "]"
}

// object is a JSON object that keeps its keys in order.
type object []string

func (o *object) add(key, value string) { *o = append(*o, encode(key)+":"+value) }

// number leaves out a NaN, which stands for a value that an axis gives.
func (o *object) number(key string, x float64) {
	if !math.IsNaN(x) {
		o.add(key, encode(x))
	}
}

func (o *object) has(key string) bool {
	return slices.ContainsFunc(*o, func(member string) bool { return strings.HasPrefix(member, encode(key)+":") })
}

// compact writes a part of a spec as it was typed, without comments, spaces and nulls.
func compact(n node) string {
	switch n.Kind {
	case jsondoc.Object:
		members := membersOf(n)
		return members.String()
	case jsondoc.Array:
		var items []string
		for _, item := range n.items() {
			items = append(items, compact(item))
		}
		return "[" + strings.Join(items, ",") + "]"
	case jsondoc.String:
		return readable.Replace(encode(n.Text))
	}
	return cmp.Or(n.Text, "null")
}

// readable undoes the escapes that encoding/json makes for HTML, which would hide the arrows of transitions.
var readable = strings.NewReplacer(`\\`, `\\`, `\u003c`, "<", `\u003e`, ">", `\u0026`, "&")

func membersOf(n node) (members object) {
	for _, key := range n.givenKeys() {
		members.add(key, compact(n.key(key)))
	}
	return members
}

func (o *object) String() string { return "{" + strings.Join(*o, ",") + "}" }

func encode[T string | float64 | []float64 | [][2]float64 | *span](value T) string {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err) // only NaN and infinity fail, and a checked spec has neither
	}
	return string(data)
}
