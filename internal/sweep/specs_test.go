package sweep_test

import (
	"testing"

	"waggle/internal/design"
)

const pair = `"parameters":{"quality":[9,10],"interdependence":0.3}`

// zealotModel has states that make up one population together, and some that never change.
const zealotModel = `"model":{
	"states":{"U":"rest","A[i]":0,"Z[i]":"zealots[i] * N"},
	"define":{"voice[i]":"quality[i] * (A[i] + Z[i]) / (N - 1)"},
	"transitions":["U -> A[i] @ U * voice[i]","A[i] -> U @ A[i] * sum(j != i, voice[j])"]}`

const rampModel = `"model":{"states":{"U":"rest","A[i]":0},"transitions":[
	"U -> A[i] @ U * quality[i] * (0.1 + min(t / 5, 1) * A[i] / N)",
	"A[i] -> U @ A[i] * (0.1 + t / 2 * sum(j != i, A[j]) / N)"]}`

func specOf(t testing.TB, keys string) *design.Sweep {
	t.Helper()
	s, err := design.Read([]byte("{" + keys + "}"))
	if err != nil {
		t.Fatalf("%s: %v", keys, err)
	}
	return s
}
