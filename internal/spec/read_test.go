package spec_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"waggle/examples"
	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/lib/jsondoc"
	"waggle/internal/spec"
)

const pair = `"parameters":{"quality":[9,10],"interdependence":0.3}`

func specOf(t testing.TB, keys string) *design.Sweep {
	t.Helper()
	s, err := design.Read([]byte("{" + keys + "}"))
	if err != nil {
		t.Fatalf("%s: %v", keys, err)
	}
	return s
}

func TestDefaultsAreFilledIn(t *testing.T) {
	want := `{"name":"","model":"les","parameters":{"quality":[9,10],"discovery":[0.1,0.1],"interdependence":0.3,"inhibition":1,"swarm_size":1000,"initial":[0,0]},` +
		`"vary":{},"responses":[{"type":"linear"},{"type":"sigmoid","threshold":0.333,"steepness":20},{"type":"sigmoid","threshold":0.3,"steepness":500},` +
		`{"type":"bounded_sigmoid","threshold":0.3,"steepness":10},{"type":"bounded_sigmoid","threshold":0.3,"steepness":500}],` +
		`"realizations":1000,"t_max":500,"bin_width":1,"plateau":0.2,"band":0.1,"seed":18446744073709551615}`
	for _, keys := range []string{pair, pair + `,"model":"LES","realizations":1e3,"vary":null,"t_max":500.0`} {
		if got := specOf(t, keys+`,"seed":18446744073709551615`).JSON(); string(got) != want {
			t.Errorf("got %s", got)
		}
	}
	a, b := specOf(t, pair), specOf(t, pair)
	if a.Seed == b.Seed || a.Seed >= 1<<53 || !bytes.Equal(a.Fingerprint(), b.Fingerprint()) || bytes.Equal(a.Fingerprint(), specOf(t, pair+`,"seed":0`).Fingerprint()) {
		t.Errorf("drawn seeds %d and %d", a.Seed, b.Seed)
	}
}

func TestAxes(t *testing.T) {
	for axis, want := range map[string][]float64{
		`"inhibition":{"from":0.1,"to":0.3,"step":0.1}`:              {0.1, 0.2, 0.3},
		`"inhibition":{"from":0.3,"to":0,"step":-0.1}`:               {0.3, 0.2, 0.1, 0},
		`"inhibition":{"from":0,"to":1,"step":0.3}`:                  {0, 0.3, 0.6, 0.9},
		`"inhibition":{"from":0,"to":1,"step":0.33333333333333337}`:  {0, 0.33333333333333337, 0.6666666666666667, 1},
		`"inhibition":{"from":0.1,"to":0.7,"count":4}`:               {0.1, 0.3, 0.5, 0.7},
		`"inhibition":{"from":2,"to":2,"step":1}`:                    {2},
		`"inhibition":{"from":1e-3,"to":10,"count":5,"scale":"LOG"}`: {0.001, 0.01, 0.1, 1, 10},
		`"swarm_size":{"from":50,"to":1000,"count":4,"scale":"log"}`: {50, 136, 368, 1000},
		`"swarm_size":{"from":2,"to":4,"count":9}`:                   {2, 3, 4},
		`"steepness":[500,10]`:                                       {500, 10},
	} {
		if got := specOf(t, pair+`,"vary":{`+axis+`}`).Axes[0].Values; !slices.Equal(got, want) {
			t.Errorf("%s: got %v", axis, got)
		}
	}
}

var wrongSpecs = map[string][]string{
	``: {"/parameters/quality: must be a list", "/parameters/interdependence: is required"},
	`"parameters":{"quality":[9,0],"lambda":0.3,"pi":1,"N":5,"q1":3,"x0":1,"noise":1,"discovery_3":1,"t_max":1}`: {
		`/parameters/lambda: is an unknown key; did you mean "interdependence"?`, `/parameters/pi: is an unknown key; did you mean "discovery"?`,
		`/parameters/N: is an unknown key; did you mean "swarm_size"?`, `/parameters/q1: is an unknown key; did you mean "quality_1"?`,
		`/parameters/x0: is an unknown key; did you mean "threshold"`, "/parameters/noise: is not a parameter of the model les",
		"/parameters/discovery_3: names no option", "/parameters/t_max: belongs at the top level",
		"/parameters/quality/1: must be from 1e-09", "/parameters/interdependence: is required",
	},
	pair + `,"seed":1,"seed":2,"realisations":5,"lambda":1,"a/b":1`: {
		"/seed: is a repeated key", `/realisations: is an unknown key; did you mean "realizations"?`, `/lambda: is a parameter; put "interdependence"`, "/a~1b: is an unknown key",
	},
	pair + `,"name":"a\nb","realizations":1.5,"t_max":[5],"plateau":"0,2","band":1e999,"precision":{},"seed":-1`: {
		"/name: must be one line", "/realizations: must be a whole number", "/t_max: must be a number, not a list",
		"/plateau: must be a number, with a decimal point", "/band: must be from", "/precision/chi: is required", "/seed: must be a whole number",
	},
	pair + `,"vary":{"inhibition":{"from":1,"to":0,"step":0.1},"discovery":[0,1,0,2],"quality_1":[],"swarm_size":{"from":2,"to":9,"step":0.5},"initial":{"from":0,"to":1,"count":3,"scale":"log"},"threshold":7}`: {
		"/vary/inhibition/step: runs the wrong way", "/vary/discovery/2: repeats the value 0", "/vary/quality_1: must hold at least one",
		"/vary/swarm_size/step: must be a whole number", "/vary/initial/from: must be above 0", "/vary/threshold: must be a list",
	},
	pair + `,"responses":[{"type":"sigmoid","x0":0.3,"a":5},{"type":"linaer"},{"type":"linear","steepness":1},{"type":"piecewise","points":[[0.1,0],[0.1,-1],[0.9,1]]},3]`: {
		`/responses/0/x0: is an unknown key; did you mean "threshold"?`, `/responses/0/a: is an unknown key; did you mean "steepness"?`,
		"/responses/0/threshold: is required", "/responses/0/steepness: is required", `/responses/1/type: "linaer" is unknown; did you mean "linear"?`,
		"/responses/2/steepness: does not apply", "/responses/3/points/0/0: the first point", "/responses/3/points/1/1: must be from 0",
		"/responses/3/points/1/0: f must rise", "/responses/3/points/2/0: the last point", "/responses/4: must be an object",
	},
	pair + `,"responses":[{"type":"sigmoid","threshold":0,"steepness":1},{"type":"sigmoid","threshold":0,"steepness":1},{"type":"sigmoid","threshold":1,"steepness":1,"label":"linear"}]`: {
		"/responses/1: repeats the response", `/responses/2/label: "linear" already names`,
	},
	pair + `,"responses":[],"vary":{"steepness":[1]}`: {"/vary/steepness: has no effect"},
	pair + `,"model":"lse","t_max":0`:                 {"/model: ", "/t_max: must be from"},
	pair + `,"vary":{"initial":[0.1,0.6]}`:            {"/vary/initial: the initial fractions add up to 1.2"},
	`"parameters":{"quality":[1,2],"interdependence":[0,1],"discovery":[1]}`: {
		`/parameters/discovery: must be one number, or a list of 2 like quality, not of 1; to try several, put the list under "vary"`,
		"/parameters/interdependence: must be one number",
	},
	pair + `,"vary":{"inhibition":{"from":0,"to":1e9,"step":1e-90}}`: {"/vary: gives 5e+99 cells"},
	pair + `,"bin_width":1e-6`:                                       {"/bin_width: t_max / bin_width gives 500000000 bins"},
}

func allWrong() map[string][]string {
	all := maps.Clone(wrongSpecs)
	maps.Copy(all, wrongModels)
	maps.Copy(all, wrongWithoutQuality)
	return all
}

func TestEveryFaultIsListed(t *testing.T) {
	for keys, want := range allWrong() {
		_, err := design.Read([]byte("{" + keys + "}"))
		if _, ok := errors.AsType[spec.Faults](err); !ok || !slices.EqualFunc(strings.Split(err.Error(), "\n"), want, strings.HasPrefix) {
			t.Errorf("%s gives\n%v", keys, err)
		}
	}
}

func TestEveryExampleIsRead(t *testing.T) {
	for _, example := range examples.All() {
		if _, err := design.Read(example.Spec); err != nil {
			t.Errorf("%s: %v", example.Name, err)
		}
	}
}

func TestTheLargestSpecCanBeLoaded(t *testing.T) {
	values := make([]float64, spec.MaxValues-8)
	for i := range values {
		values[i] = float64(i)
	}
	list, _ := json.Marshal(values)
	if _, err := design.Load(specOf(t, pair+`,"vary":{"inhibition":`+string(list)+`}`).JSON(), engine.Version); err != nil {
		t.Error(err)
	}
}

func FuzzRead(f *testing.F) {
	for _, example := range examples.All() {
		f.Add(example.Spec)
	}
	for keys := range allWrong() {
		f.Add([]byte("{" + keys + "}"))
	}
	f.Add(withRate("sum(m in 1..G, f(m)) * max(k, A[k])", `"f(m)":"choose(U, m) / prod(n in 1..m, n)"`, "", `,"vary":{"G":[0,3]}`))
	for keys := range withoutQuality {
		f.Add([]byte("{" + keys + "}"))
	}
	f.Add([]byte("\xff\xfe{\x00}\x00"))
	f.Add([]byte(`{"model":"generic","parameters":{"quality":[1,1],"discovery_1":0,"abandonment":[0,1],"recruitment":1},"vary":{"discovery_2":[1],"inhibition":[2],"quality":[3]}}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := design.Read(data)
		_, faulty := errors.AsType[spec.Faults](err)
		_, malformed := errors.AsType[*jsondoc.SyntaxError](err)
		if faulty || malformed {
			return
		} else if err != nil {
			t.Fatal(err)
		}
		stored, err := design.Load(s.JSON(), engine.Version)
		if err != nil || !bytes.Equal(stored.JSON(), s.JSON()) || stored.Cells() != s.Cells() {
			t.Fatalf("%s does not read back: %v", s.JSON(), err)
		}
		for _, index := range []int{0, s.Cells() - 1} {
			before, after := s.Cell(index), stored.Cell(index)
			if !slices.Equal(before.Values(), after.Values()) || !bytes.Equal(before.Network().AppendKey(nil), after.Network().AppendKey(nil)) {
				t.Fatalf("cell %d of %s differs once stored", index, s.JSON())
			}
		}
	})
}
