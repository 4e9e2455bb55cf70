package spec_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"waggle/internal/design"
	"waggle/internal/model"
	"waggle/internal/spec"
)

const zealots = `"model":{
	"states":{"U":"rest","A[i]":0,"Z[i]":"zealots[i] * N"},
	"define":{"voice[i]":"quality[i] * (A[i] + Z[i]) / (N - 1)"},
	"transitions":["U -> A[i] @ U * voice[i]","A[i] -> U @ A[i] * sum(j != i, sigma(voice[j]))"]},
	"parameters":{"quality":[1,1.1],"zealots":[0.1,0.05],"swarm_size":200},
	"vary":{"zealots_1":{"from":0,"to":0.2,"step":0.025}}`

// typed is a spec of two options and 100 agents, with the states U and A[i] unless the model's keys give others.
func typed(modelKeys, parameters string) string {
	if !strings.Contains(modelKeys, `"states"`) {
		modelKeys += `,"states":{"U":"rest","A[i]":0}`
	}
	return `"model":{` + modelKeys + `},"parameters":{"quality":[1,2],"swarm_size":100` + parameters + `}`
}

func transitions(lines ...string) string {
	return `"transitions":["` + strings.Join(lines, `","`) + `"]`
}

func TestATypedModelIsWrittenOut(t *testing.T) {
	s := specOf(t, zealots)
	want := []string{
		"U -> A[1] @ U * (quality[1] * (A[1] + Z[1]) / (N - 1))",
		"U -> A[2] @ U * (quality[2] * (A[2] + Z[2]) / (N - 1))",
		"A[1] -> U @ A[1] * sigma(quality[2] * (A[2] + Z[2]) / (N - 1))",
		"A[2] -> U @ A[2] * sigma(quality[1] * (A[1] + Z[1]) / (N - 1))",
	}
	if !slices.Equal(s.Transitions(), want) {
		t.Errorf("got %q", s.Transitions())
	}
	n := s.Cell(s.Cells() - 1).Network()
	if got := fmt.Sprint(s.Cells(), n.States, n.Start, n.Committed); got != "45 [U A_1 A_2 Z_1 Z_2] [150 0 0 40 10] [[1 3] [2 4]]" {
		t.Errorf("got %s", got)
	}
}

func TestWaysToWriteATransitionAgree(t *testing.T) {
	key := func(line string) []byte {
		return specOf(t, typed(transitions(line), `,"λ":0.5`)).Cell(0).Network().AppendKey(nil)
	}
	want := key("2 A[i] -> A[i] + U @ λ * A[i] * (A[i] - 1) / N")
	for _, line := range []string{
		"A[i]+A[i]→U+A[i]@λ·A[i]×(A[i]−1)/N",
		"  2A[ j ]  -->  1 U + A[j]  @  λ * A[j] * (A[j] - 1) / swarm_size",
		"2 A[i] -> A[i] + U @ λ[i] * A[i] * (A[i] - 1) / N",
	} {
		if !bytes.Equal(key(line), want) {
			t.Errorf("%s differs", line)
		}
	}
	if bytes.Equal(key("2 A[i] -> 2 U @ λ * A[i] * (A[i] - 1) / N"), want) || bytes.Equal(key("A[i] -> U @ λ * A[i] * (A[i] - 1) / N"), want) {
		t.Error("other sides have the same key")
	}
}

func TestStarts(t *testing.T) {
	for states, want := range map[string][]int{
		`"U":"rest","A[i]":"0.145 * N"`:      {70, 15, 15},
		`"U":"rest","A[i]":[0.49,"2.5"]`:     {97, 0, 3},
		`"U":"quality[2] + 1","A[i]":"rest"`: {3, 49, 48},
		`"U":"rest","A[k]":"10 * k"`:         {70, 10, 20},
	} {
		cell := specOf(t, typed(`"states":{`+states+`},`+transitions("U -> A[i] @ U"), "")).Cell(0)
		if got := cell.Network().Start; !slices.Equal(got, want) || cell.StartRoundsToNobody() != (want[1] == 0) {
			t.Errorf("%s starts at %v", states, got)
		}
	}
}

func TestPopulationsThatNoEventCanChange(t *testing.T) {
	for line, want := range map[string][]bool{
		"U -> A[i] @ U":            {true, true, true},
		"U -> A[i] @ U * (i == 2)": {true, false, true},
		"U -> A[i] @ U * A[i]":     {false, false, false},
		"A[j] -> A[i] @ 1":         {false, false, false},
		"U -> A[1] @ t > 5":        {true, true, false},
	} {
		if got := specOf(t, typed(transitions(line), "")).Cell(0).Network().Changeable(); !slices.Equal(got, want) {
			t.Errorf("%s: got %v", line, got)
		}
	}
}

func TestFormulas(t *testing.T) {
	s := specOf(t, `"parameters":{"quality":["v - d/2","v + d/2"],"interdependence":"d / 4","v":1.3,"discovery":"0.1 * i"},"vary":{"d":[0,0.2]}`)
	var got []string
	for i, c := range s.Columns {
		got = append(got, fmt.Sprint(c.Name, "=", s.Cell(s.Cells() - 1).Values()[i]))
	}
	const want = "quality_1=1.2 quality_2=1.4 discovery_1=0.1 discovery_2=0.2 interdependence=0.05 inhibition=1 swarm_size=1000 initial_1=0 initial_2=0 v=1.3 d=0.2"
	if strings.Join(got, " ") != want || !slices.Equal(s.Cell(0).Best(), []bool{true, true}) {
		t.Errorf("got %s", got)
	}
}

func TestEachBuiltInModelReadsAsATypedOne(t *testing.T) {
	for _, m := range model.Models {
		text, _ := spec.TypedForm(m.Name)
		if s, err := design.Read(text); err != nil || !s.Typed() || len(s.Transitions()) != 4 || !s.HasResponse {
			t.Errorf("%s: %v", text, err)
		}
	}
}

const joining = `"transitions":["U -> A[i] @ U"]`

var wrongModels = map[string][]string{
	typed(transitions("U -> A[i] @ stop * U"), `,"stop":[1,2]`): {
		`/model/transitions/0, column 13: stop has a value for each option; write stop[i], stop[1] or sum(k, stop[k]). ` +
			`To try several values, put the list under "vary", as with --set 'vary.stop=[…]'`,
	},
	typed(transitions("U -> A[i] @ 2U*k", "A[i] <-> U @ k (A[i])", "A[0] -> U @ 0,5", "U -> 2 A[i] @ A", "U => A[i] @ 1", "U -> A[i], k", "U -> B @ n"), `,"k":1`): {
		`/model/transitions/0, column 14: an operator is missing before "U"`,
		"/model/transitions/1, column 6: a transition runs one way",
		"/model/transitions/1, column 14: k is not a function; write k * (…)",
		"/model/transitions/2, column 1: there is no option 0",
		"/model/transitions/2, column 14: this looks like a decimal comma; write 0.5",
		"/model/transitions/3, column 3: the left side holds 1 and the right 2",
		"/model/transitions/3, column 15: A has a value for each option",
		`/model/transitions/4, column 3: write the arrow as "->"`,
		"/model/transitions/5, column 13: the rate is missing",
		`/model/transitions/6, column 6: "B" is not a state`,
		`/model/transitions/6, column 10: "n" is unknown; did you mean "N"?`,
	},
	typed(transitions("U -> A[i] @ recruitmnt * U"), `,"recruitment":1,"spare":2`): {
		`/parameters/recruitment: is in no expression; did you mean "recruitmnt"?`, "/parameters/spare: is in no expression; use it",
		`/model/transitions/0, column 13: "recruitmnt" is unknown; did you mean "recruitment"?`,
	},
	typed(transitions("U -> A[i] @ chi * exp"), `,"chi":1,"exp":2`): {
		"/model/transitions/0, column 19: exp is a function", "/parameters/exp: exp is a function",
	},
	typed(transitions("U -> A[i] @ chi"), `,"chi":1`):                   {"/parameters/chi: chi is already a column"},
	typed(transitions("U -> A[1] @ A[k]", "U -> U @ 1"), ""):            {`/model/transitions/0, column 15: "k" is unknown`, "/model/transitions/1, column 1: changes nothing"},
	typed(transitions("U -> @ 1"), ""):                                  {"/model/transitions/0, column 5: a state is missing here"},
	typed(transitions("U -> A[i] @ 50 - U"), ""):                        {"/model/transitions/0: at the start, the rate of U -> A[1] is -50 where U = 100, A_1 = 0, A_2 = 0"},
	typed(transitions("U -> A[i] @ A[i] / sum(k, A[k])"), ""):           {"/model/transitions/0: at the start, the rate of U -> A[1] is not a number"},
	typed(`"define":{"a":"b + 1","b":"2 * a"},`+joining, ""):            {"/model/define/b, column 5: a depends on itself: a → b → a"},
	typed(`"define":{"U":1,"t":2,"quality":3},`+joining, ""):            {"/model/define/U: U is declared twice", "/model/define/t: t stands for the time", "/model/define/quality: quality is a parameter"},
	typed(`"states":{"U":1,"A[i]":0},`+joining, ""):                     {`/model/states: one state must be "rest"`},
	typed(`"states":{"U":"rest","A[i]":"rest"},`+joining, ""):           {`/model/states/A[i]: only one state can be "rest"`},
	typed(`"states":{"U":"rest","A[i]":"U / 2"},`+joining, ""):          {"/model/states/A[i]: a start cannot depend on U"},
	typed(`"states":{"U":"rest","A[i]":[1,2,3]},`+joining, ""):          {"/model/states/A[i]: must list 2 values"},
	typed(`"states":{"U":"rest","A[i]":-1},`+joining, ""):               {"/model/states/A[i]: starts A_1 with -1 agents"},
	typed(`"committed":"2 * A[i]",`+joining, ""):                        {"/model/committed: must be a sum of states"},
	typed(`"committed":"A[i] + U",`+joining, ""):                        {"/model/committed: counts U for option 1 and again for option 2"},
	typed(`"states":{"X":"rest","Y":1},`+transitions("X -> Y @ X"), ""): {"/model/committed: is required where no state has an index"},
	typed(`"reactions":[],"seed":1`, ""): {
		`/model/reactions: is an unknown key; did you mean "transitions"?`, "/model/seed: belongs at the top level", "/model/transitions: must be a list",
	},
	typed(`"states":{"U":"rest","A[i]":"z * N"},`+joining, "") + `,"vary":{"z":[0.5,0.6]}`: {"/model/states/A[i]: with z = 0.6, brings the start to 120 agents"},
	typed(joining, "") + `,"responses":[{"type":"linear"}],"precision":{"chi":0.1}`:        {"/responses: ", "/precision/chi: does not exist"},
	typed(transitions("U -> A[i] @ t"), "") + `,"method":"exact"`:                          {`/method: "exact" needs rates that do not depend on t`},
	pair + `,"until":"quorum","precision":{"t_quorum":0.1}`:                                {"/until: needs a quorum", "/precision/t_quorum: needs a quorum"},
	pair + `,"observe":{"a":"A[3]","b[i]":"A[i]"}`: {
		"/observe/b[i]: must be one expression", "/observe/a, column 3: there is no option 3", "/observe/b[i], column 3: i has no value here",
	},
	pair + `,"observe":{"psi":"U","a":"U","a_sem":"U"}`:                         {"/observe/psi: psi is already a column", "/observe/a_sem: a_sem is already the column of"},
	`"parameters":{"quality":[9,10],"interdependence":0.3,"quorum_after":5}`:    {"/parameters/quorum: is required with quorum_after"},
	`"parameters":{"quality":["a",1],"interdependence":"t","a":"quality[1]"}`:   {"/parameters/a, column 1: quality[1] depends on itself", "/parameters/interdependence, column 1: a parameter cannot depend on t"},
	`"parameters":{"quality":[1,1],"interdependence":"2*x"},"vary":{"x":[0,1]}`: {"/parameters/interdependence: with x = 1, gives interdependence = 2, which must be from 0 to 1"},
}

// large is a spec of 16 options with so many indexed states and lines.
func large(states, lines int, rate string) string {
	declared := []string{`"U":"rest"`}
	for state := range states {
		declared = append(declared, fmt.Sprintf(`"S%d[i]":1`, state))
	}
	return fmt.Sprintf(`{"model":{"states":{%s},%s},"parameters":{"quality":[%s1]}}`,
		strings.Join(declared, ","), transitions(slices.Repeat([]string{"S0[i] -> S0[j] @ " + rate}, lines)...), strings.Repeat("1,", 15))
}

var tooLarge = map[string]string{
	large(16, 1, "1"): "/model/states: gives 257 states with 16 options, and the limit is 256",
	large(1, 18, "1"): "/model/transitions: gives 4320 transitions with 16 options, and the limit is 4096",
	large(1, 1, strings.Repeat("sum(k, ", 40)+"1"+strings.Repeat(")", 40)): "/model/transitions/0: with this, the expressions have",
	large(1, 100, strings.Repeat("1+", 4000)+"1"):                          "/model: holds more than 262144 bytes",
}

func TestLimitsOfAModel(t *testing.T) {
	if s, err := design.Read([]byte(large(15, 17, "S0[i] * sum(k != j, S1[k])"))); err != nil || len(s.States()) != 241 || len(s.Transitions()) != 4080 {
		t.Errorf("the largest model gives %v", err)
	}
	for text, want := range tooLarge {
		if _, err := design.Read([]byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %.300v; want %s", err, want)
		}
	}
}

// BenchmarkRefusal reads every model that is past a limit.
func BenchmarkRefusal(b *testing.B) {
	for b.Loop() {
		for text := range tooLarge {
			if _, err := design.Read([]byte(text)); err == nil {
				b.Fatal("a model was accepted")
			}
		}
	}
}

func ExampleRead() {
	s, _ := design.Read([]byte(`{
		"parameters": {"quality": ["10 - gap", 10], "interdependence": 0.3},
		"vary": {"gap": [0.5, 1]}, // two points
		"responses": [{"type": "sigmoid", "threshold": 0.3, "steepness": 500}],
	}`))
	for index := range s.Cells() {
		fmt.Println(s.Cell(index).Describe(), s.Cell(index).Values()[:2])
	}
	// Output:
	// linear, gap = 0.5 [9.5 10]
	// sigmoid(0.3,500), gap = 0.5 [9.5 10]
	// linear, gap = 1 [9 10]
	// sigmoid(0.3,500), gap = 1 [9 10]
}
