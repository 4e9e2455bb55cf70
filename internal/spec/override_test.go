package spec_test

import (
	"fmt"
	"strings"
	"testing"

	"waggle/internal/spec"
)

func ExampleOverride() {
	text := `{"parameters": {"quality": [9, 10]}, "vary": {"interdependence": [0.2, 0.6]}, "name": "a < b"}`
	changed, _ := spec.Override([]byte(text), "interdependence=0.4", "vary.swarm_size=[50,100]", "seed=18446744073709551615")
	fmt.Print(string(changed))
	// Output:
	// {
	//   "parameters": {"quality": [9, 10], "interdependence": 0.4},
	//   "vary": {"swarm_size": [50, 100]},
	//   "name": "a < b",
	//   "seed": 18446744073709551615
	// }
}

func TestOverridesReachWhatTheyName(t *testing.T) {
	const base = `{"parameters":{"a":1,"b_2":2,"band":3},"vary":{"c":[1],"d":[2]}}`
	for setting, want := range map[string]string{
		"a=.5":                 `{"a":0.5,"b_2":2,"band":3}`,
		"a = v - d/2":          `{"a":"v-d/2",`,
		"a=[1,2]":              `{"a":[1,2],`,
		"a=null":               `{"b_2":2,"band":3}`,
		"b=7":                  `{"a":1,"band":3,"b":7}`,
		"band=4":               `"band":4},"vary"`,
		"c=5":                  `"c":5},"vary":{"d":[2]}`,
		"c=[5,6]":              `{"c":[5,6],"d":[2]}`,
		`a={"from":0,"to":1}`:  `"d":[2],"a":{"from":0,"to":1}}`,
		"vary.c=null":          `"vary":{"d":[2]}`,
		"threshold=0.4":        `"threshold":[0.4]}}`,
		"model=generic":        `},"model":"generic"}`,
		"name=2024":            `"name":"2024"`,
		"precision.chi=0.01":   `"precision":{"chi":0.01}`,
		"a":                    "writeitasname=value",
		"a=9,10":               "writealistas[9,10]",
		"a=[9,":                "cannotseta=[9,:",
		"c_1=2":                "theaxiscgivesevery",
		"parameters.a.inner=1": "aisanumber,notanobject",
	} {
		changed, err := spec.Override([]byte(base), setting)
		if got := strings.Join(strings.Fields(fmt.Sprint(string(changed), err)), ""); !strings.Contains(got, want) {
			t.Errorf("%s gives %s", setting, got)
		}
	}
}
