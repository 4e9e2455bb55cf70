package spec_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"waggle/internal/design"
	"waggle/internal/engine"
	"waggle/internal/report"
)

// contagion is a model with no options, with a rate of infection and any more of its keys.
func contagion(rate, more string) string {
	return `"model":{"states":{"S":"rest","I":3},"transitions":["S -> I @ ` + rate + `","I -> S @ I"]` + more + `}`
}

var (
	sis   = contagion("S * I / N", "")
	tasks = `"model":{"states":{"U":"rest","W[i]":0},"transitions":["U -> W[i] @ U * need[i]","W[i] -> U @ W[i]"]`
)

const (
	ofResponse = " response response_type threshold steepness realizations "
	ofTwo      = "f_best f_best_sim p_best p_best_sem t_ss t_ss_sem psi psi_sem chi chi_sem p_lead_1 p_lead_2 " +
		"switching_share late_share "
	ofSIS = "warnings S S_sem S_sd I I_sem I_sd warning_detail"
)

// withoutQuality gives the columns of the results of specs that leave it out, for some variant at least.
var withoutQuality = map[string]string{
	sis: "cell swarm_size" + ofResponse + ofSIS,
	`"parameters":{"quality":"i"},"vary":{"options":[2]},"variants":[{"label":"a",` + sis + `},{"label":"b",` +
		contagion("S * I / N", `,"committed":["S","I"]`) + `}]`: "cell variant swarm_size quality_1 quality_2 options" +
		ofResponse + ofTwo + ofSIS,
	sis + `,"observe":{}`:            "cell swarm_size" + ofResponse + ofSIS,
	sis + `,"precision":{"I":0.01}`:  "cell swarm_size" + ofResponse + ofSIS,
	sis + `,"method":"exact"`:        "cell swarm_size" + ofResponse + ofSIS,
	sis + `,"observe":{"I":"I * 2"}`: "cell swarm_size" + ofResponse + "warnings I I_sem I_sd warning_detail",
	sis + `,"reach":{"end":"I == 0"},"until":"end","start":"random"`: "cell swarm_size" + ofResponse +
		"warnings p_end p_end_sem t_end t_end_sem t_end_sd warning_detail",
	contagion("S * f(I / N)", `,"define":{"f(p)":"sum(m in 2..G, choose(G, m) * p^m)"}`) + `,"vary":{"G":[2,3]}`: "cell G " +
		"swarm_size" + ofResponse + ofSIS,
	contagion("S * I / N", `,"committed":["S","I"]`): "cell swarm_size" + ofResponse + ofTwo + "warnings warning_detail",
	tasks + `,"committed":"W[i]"},"parameters":{"need":[1,2]}`: "cell need_1 need_2 swarm_size" + ofResponse + ofTwo +
		"warnings warning_detail",
	tasks + `},"parameters":{"need":[1,2]},"observe":{"most":"max(k, W[k])"}`: "cell need_1 need_2 swarm_size" + ofResponse +
		"warnings most most_sem most_sd warning_detail",
	tasks + `},"parameters":{"need":"i"},"vary":{"options":[2]}`: "cell need_1 need_2 swarm_size options" + ofResponse +
		"warnings U U_sem U_sd W_1 W_1_sem W_1_sd W_2 W_2_sem W_2_sd warning_detail",
	`"parameters":{"quality":[1,2],"quorum":0.7},"precision":{"I":0.1},"variants":[{"label":"a",` + sis + `},{"label":"b",` +
		contagion("S * I / N", `,"committed":["S","I"]`) + `}]`: "cell variant swarm_size quality_1 quality_2 quorum_1 quorum_2 " +
		"quorum_after" + ofResponse + ofTwo + "warnings p_decided p_decided_sem p_quorum_1 p_quorum_2 p_correct p_correct_sem " +
		"t_quorum t_quorum_sem t_quorum_sd S S_sem S_sd I I_sem I_sd warning_detail",
}

var wrongWithoutQuality = map[string][]string{
	sis + `,"until":"quorum"`:                                               {`/until: a model with no options has no quorum; write the condition under "reach"`},
	sis + `,"reach":{"a":"I>9"},"until":["a","quorum"]`:                     {"/until/1: a model with no options has no quorum"},
	sis + `,"parameters":{"quorum":0.5}`:                                    {"/parameters/quorum: is for options, and a model with no options has no quorum"},
	sis + `,"precision":{"chi":0.1}`:                                        {`/precision/chi: does not exist, because the model has no options; name another measure, such as "S"`},
	sis + `,"parameters":{"options":2}`:                                     {"/parameters/options: counts the options, but the model has none"},
	sis + `,"precision":{}`:                                                 {`/precision: must name a measure, as in {"S": 0.01}`},
	sis + `,"parameters":{"I_sd":1},"reach":{"a":"I > I_sd"}`:               {"/model/states/I: I_sd is already the column of a parameter"},
	contagion("S * k", "") + `,"parameters":{"k":[1,2]}`:                    {`/parameters/k: must be one number; to try several, put the list under "vary"`},
	contagion("S * i", ""):                                                  {"/model/transitions/0: uses an index, but nothing says how far it runs"},
	contagion("S * sum(k, k)", ""):                                          {"/model/transitions/0"},
	contagion("S", `,"committed":["S"]`):                                    {"/model/committed: must list from 2 to 16 options, not 1"},
	contagion("S * k", "") + `,"parameters":{"k":"i"}`:                      {"/parameters/options: is required"},
	tasks + `},"parameters":{"need":1}`:                                     {"/parameters/options: is required"},
	`"parameters":{"quality":[1,2]},"variants":[{"label":"a",` + sis + `}]`: {"/parameters/quality: is used by no variant"},
}

func TestQualityAndCommittedMayBeLeftOut(t *testing.T) {
	for keys, want := range withoutQuality {
		s, err := design.Read([]byte("{" + keys + "}"))
		if err != nil {
			t.Errorf("%s: %v", keys, err)
			continue
		}
		stored, err := design.Load(s.JSON(), engine.Version)
		if err != nil || !bytes.Equal(stored.JSON(), s.JSON()) {
			t.Fatalf("%s does not read back: %v", s.JSON(), err)
		}
		for _, sweep := range []*design.Sweep{s, stored} {
			if got := strings.Join(report.ResultColumns(sweep), " "); got != want {
				t.Errorf("%s has the columns %s", keys, got)
			}
		}
	}
}

func TestWithNoQualityAllOptionsAreBest(t *testing.T) {
	if best := specOf(t, tasks+`,"committed":"W[i]"},"parameters":{"need":1,"options":3}`).Cell(0).Best(); !slices.Equal(best, []bool{true, true, true}) {
		t.Errorf("got %v", best)
	}
}
