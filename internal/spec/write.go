package spec

import (
	"crypto/sha256"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"waggle/internal/model"
)

// JSON is the spec with every default filled in. Load gives the same spec back.
// The order of the axes numbers the cells, so it is written by hand, not from a map.
func (s *Spec) JSON() json.RawMessage {
	var spec, vary object
	for _, a := range s.Axes {
		if a.span != nil {
			vary.add(a.Name, encode(a.span))
		} else {
			vary.add(a.Name, encode(a.Values))
		}
	}
	spec.add("name", encode(s.Name))
	spec.add("model", encode(s.Model.Name))
	spec.add("parameters", s.parametersJSON())
	spec.add("vary", vary.String())
	spec.add("responses", s.responsesJSON())
	spec.add("realizations", strconv.Itoa(s.Realizations))
	spec.number("t_max", s.TMax)
	spec.number("bin_width", s.BinWidth)
	spec.number("plateau", s.Plateau)
	spec.number("band", s.Band)
	spec.add("seed", strconv.FormatUint(s.Seed, 10))
	if s.Precision > 0 {
		spec.add("precision", `{"chi":`+encode(s.Precision)+"}")
	}
	return json.RawMessage(spec.String())
}

// Fingerprint is equal for requests that ask for the same, whatever seed was drawn for them.
func (s *Spec) Fingerprint() []byte {
	asked := *s
	if s.seedDrawn {
		asked.Seed = 0
	}
	sum := sha256.Sum256(strconv.AppendBool(asked.JSON(), s.seedDrawn))
	return sum[:]
}

func (s *Spec) parametersJSON() string {
	var parameters object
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

func (o *object) String() string { return "{" + strings.Join(*o, ",") + "}" }

func encode[T string | float64 | []float64 | [][2]float64 | *span](value T) string {
	data, err := json.Marshal(value)
	if err != nil {
		panic(err) // only NaN and infinity fail, and a checked spec has neither
	}
	return string(data)
}
