package design_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"waggle/internal/compute"
	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/report"
	"waggle/internal/spec"
	"waggle/internal/testkit/sweeptest"
)

const (
	shortRun   = `"seed":3,"realizations":8,"t_max":10,`
	voterModel = `"model":{"states":{"U":"rest","A[i]":2},"transitions":["U -> A[i] @ rate * quality[i] * U","A[i] -> U @ A[i]"]}`
)

func TestAStudyHasTheCellsOfItsSpecsSentAlone(t *testing.T) {
	for study, alone := range map[string][]string{
		`"parameters":{"quality":[9,10],"swarm_size":25,"rate":0.1},"vary":{"interdependence":[0.2,0.6]},"responses":[],
		"variants":[{"label":"exact","method":"exact","parameters":{"swarm_size":12}},{"label":"typed",` + voterModel + `},
		{"label":"lattice","space":{"type":"lattice","degree":4},"parameters":{"interdependence":0.5}}]`: {
			`"parameters":{"quality":[9,10],"swarm_size":12},"vary":{"interdependence":[0.2,0.6]},"responses":[],"method":"exact"`,
			`"parameters":{"quality":[9,10],"swarm_size":25,"rate":0.1},` + voterModel,
			`"parameters":{"quality":[9,10],"swarm_size":25,"rate":0.1},` + voterModel,
			`"parameters":{"quality":[9,10],"swarm_size":25,"interdependence":0.5},"responses":[],"space":{"type":"lattice","degree":4}`,
			`"parameters":{"quality":[9,10],"swarm_size":25,"interdependence":0.5},"responses":[],"space":{"type":"lattice","degree":4}`,
		},
		`"points":[{"quality":[1,2],"swarm_size":20},{"swarm_size":30,"quality":[3,2]}],"vary":{"interdependence":[0.2,0.6]}`: {
			`"parameters":{"quality":[1,2],"swarm_size":20},"vary":{"interdependence":[0.2,0.6]}`,
			`"parameters":{"quality":[3,2],"swarm_size":30},"vary":{"interdependence":[0.2,0.6]}`,
		},
		`"parameters":{"quality":"if(i == 1, 2, 1)","rate":"1 / options","swarm_size":20},"vary":{"options":[4,2]},` + voterModel: {
			`"parameters":{"quality":[2,1,1,1],"rate":0.25,"swarm_size":20},` + voterModel,
			`"parameters":{"quality":[2,1],"rate":0.5,"swarm_size":20},` + voterModel,
		},
		`"parameters":{"quality":"i","options":3,"interdependence":0.5,"swarm_size":20}`: {
			`"parameters":{"quality":[1,2,3],"interdependence":0.5,"swarm_size":20}`,
		},
	} {
		read := sweeptest.Read(t, shortRun+study)
		s := sweeptest.Must(design.Load(read.JSON(), engine.Version))
		if !bytes.Equal(s.JSON(), read.JSON()) {
			t.Errorf("stored as %s, and then as %s", read.JSON(), s.JSON())
		}
		var want []compute.Result
		for _, keys := range alone {
			want = append(want, sweeptest.Results(t, sweeptest.Read(t, shortRun+keys))...)
		}
		got, total := sweeptest.Results(t, s), int64(0)
		if len(got) != len(want) {
			t.Fatalf("%s: %d cells, want %d", study, len(got), len(want))
		}
		for i, r := range got {
			total += int64(r.Realizations)
			if !bytes.Equal(compute.Key(r.Cell), compute.Key(want[i].Cell)) || fmt.Sprint(r.Summary) != fmt.Sprint(want[i].Summary) {
				t.Errorf("%s differs from its spec alone", r.Cell.Name())
			}
		}
		if total != s.RealizationsInAll() {
			t.Errorf("%s: %d realizations were computed, of %d", study, total, s.RealizationsInAll())
		}
	}
}

func TestAStudysFaultsPointIntoTheUsersText(t *testing.T) {
	const shared = `"parameters":{"quality":[9,10],"interdependence":0.5},`
	variant := func(keys string) string { return shared + `"variants":[{"label":"a"},{` + keys + `}]` }
	for keys, want := range map[string]string{
		variant(`"label":"a"`):                                                                        "/variants/1/label: ",
		variant(`"label":"b","t_max":3`):                                                              "/variants/1/t_max: is shared",
		variant(`"label":"b","parameters":{"noise":1}`):                                               "/variants/1/parameters/noise: is not a parameter",
		variant(`"label":"b","model":"quality_weighted"`):                                             "/variants/1/parameters/noise: is required",
		variant(`"label":"b","space":{"type":"lattice","degree":4}`):                                  "/variants/1/space",
		variant(`"label":"b"`) + `,"vary":{"noise":[1]}`:                                              "/vary/noise: is used by no variant",
		variant(`"label":"b","parameters":{"quorum":0.7}`) + `,"until":"quorum"`:                      `/until: in the variant "a", needs`,
		shared + `"points":[{"discovery":1},{"discovery":-1}]`:                                        "/points/1/discovery: must be from",
		shared + `"points":{"swarm_size":[10,20,2.5]}`:                                                "/points/swarm_size/2: must be a whole",
		shared + `"points":[{"discovery":1},{}]`:                                                      "/points/1/discovery: is required",
		shared + `"points":[{"quality":[1,2,3]},{"quality":[1,2]}]`:                                   "/points/1/quality: must be a number at every",
		shared + `"points":{"discovery":[1,2],"inhibition":[1]}`:                                      "/points/inhibition: has 1 values",
		shared + `"points":{"initial":[0.1,0.6]}`:                                                     "/points/initial/1: with",
		shared + `"points":[{"discovry":1}]`:                                                          `/points/0/discovry: is an unknown key; did you mean "discovery"`,
		shared + `"points":[]`:                                                                        "/points: must list",
		shared + `"points":{"digest":"0"}`:                                                            "/points/digest: names no list",
		shared + `"vary":{"options":[2,3]}`:                                                           "/vary/options: cannot change",
		`"parameters":{"quality":1,"interdependence":0.5},"vary":{"options":[2,17]}`:                  "/vary/options/1: must be from 2 to 16",
		`"parameters":{"quality":1,"interdependence":0.5,"discovery":[1,2]},"vary":{"options":[2,3]}`: "/parameters/discovery: with 3",
	} {
		_, err := design.Read([]byte("{" + keys + "}"))
		if faults, _ := errors.AsType[spec.Faults](err); len(faults) != 1 || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s:\ngot %v\nwant %s", keys, err, want)
		}
	}
}

func TestTheTableHasEveryColumnAndNullsBeyondARowsOwn(t *testing.T) {
	s := sweeptest.Read(t, shortRun+`"parameters":{"quality":"i","interdependence":0.5,"swarm_size":20},"responses":[],
		"vary":{"options":[2,3]},"variants":[{"label":"a"},{"label":"b","model":"quality_weighted","parameters":{"noise":0.1}}]`)
	layout, results := report.NewLayout(s, nil), sweeptest.Results(t, s)
	for column, want := range map[string]string{
		"quality_3": "[NaN 3 NaN 3]", "noise": "[NaN NaN 0.1 0.1]", "interdependence": "[0.5 0.5 NaN NaN]", "options": "[2 3 2 3]",
	} {
		var got []float64
		for _, r := range results {
			x, _ := layout.Row(r)[slices.Index(layout.Columns(), column)].Float()
			got = append(got, x)
		}
		if fmt.Sprint(got) != want {
			t.Errorf("%s is %v, want %s", column, got, want)
		}
	}
	if x, _ := layout.Row(results[0])[slices.Index(layout.Columns(), "p_lead_3")].Float(); !math.IsNaN(x) {
		t.Errorf("two options have p_lead_3 = %v", x)
	}
}

func TestNewNamesYieldToASpecsOwn(t *testing.T) {
	const own = `{"parameters":{"quality":[1,2],"interdependence":"(options + points + variants + ratio + variant) / 100",
		"points":1,"variants":1,"ratio":1,"variant":1},"vary":{"options":[0.5,20]}}`
	s := sweeptest.Must(design.Read(sweeptest.Must(spec.Override([]byte(own), "points=2", "variants=3"))))
	if c := s.Cell(s.Cells() - 1); c.Options != 2 || c.Value("interdependence", 0) != 0.27 {
		t.Errorf("%d options, with λ = %v", c.Options, c.Value("interdependence", 0))
	}
	if name := sweeptest.Must(compute.NewRatio(s, "t_ss")).Column(); name != "t_ss_ratio" {
		t.Errorf("the ratio's column is %s", name)
	}
}

func TestSettingsReachPointsVariantsAndOptions(t *testing.T) {
	text := sweeptest.Must(spec.Override([]byte(`{"parameters":{"quality":1,"options":2,"quorum":0.7},"responses":[],
		"points":[{"interdependence":0.1,"discovery":1},{"interdependence":0.2,"discovery":2}],
		"variants":[{"label":"a"},{"label":"b","parameters":{"swarm_size":9}}]}`),
		"discovery=3", "swarm_size=16", "options=[2,3]", "variants.b.parameters.quorum=null", "variants.0.method=exact"))
	s := sweeptest.Must(design.Read(text))
	first, last := s.Cell(0), s.Cell(s.Cells()-1)
	got := fmt.Sprint(s.Cells(), first.Method, first.Traits.HasQuorum, last.Traits.HasQuorum, last.Size(), last.Options,
		last.Value("discovery", 0))
	if want := fmt.Sprint(8, spec.Exact, true, false, 16, 3, 3); got != want {
		t.Errorf("got %s, want %s, from %s", got, want, text)
	}
}

func TestAHundredThousandPointsAreStoredApart(t *testing.T) {
	text := []byte(`{"parameters":{"quality":[9,10]},"points":[`)
	for i := range 100_000 {
		text = fmt.Appendf(text, `{"interdependence":%v,"discovery":%d},`, float64(i)/100_003, i)
	}
	whole := append(slices.Clone(text), "]}"...)
	s := sweeptest.Must(design.Read(whole))
	if err := spec.CheckSize(whole); err != nil || len(s.JSON()) > 2000 {
		t.Fatalf("%v, and the stored spec has %d bytes", err, len(s.JSON()))
	}
	library := func(string) (*spec.Graph, error) { return spec.DecodeGraph(s.Graphs()[0].Encoded) }
	loaded := sweeptest.Must(design.LoadWith(s.JSON(), engine.Version, library))
	if got := loaded.Cell(499_999).Value("interdependence", 0); got != 99_999.0/100_003 || !bytes.Equal(loaded.JSON(), s.JSON()) {
		t.Errorf("the last point has λ = %v, in %s", got, loaded.JSON())
	}
	if _, err := design.Read(append(text, `{"interdependence":0,"discovery":0}]}`...)); !strings.Contains(fmt.Sprint(err), "limit") {
		t.Errorf("one more point gave %v", err)
	}
}
