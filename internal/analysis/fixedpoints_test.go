package analysis

import (
	"math"
	"testing"

	"waggle/internal/design"
)

func TestAnEmptyCasteAddsNoEigenvalue(t *testing.T) {
	s, err := design.Read([]byte(`{"model":{"states":{"U":"rest","A[i]":0,"V":"scouts * N","S[i]":0},
		"define":{"all":"V + sum(k, S[k])"},"transitions":["A[i] -> U @ A[i]","V -> S[i] @ V * i","S[i] -> V @ S[i]",
		"U -> A[i] @ U * i * (0.1 + if(all > 0, S[i] / all, 0))"]},
		"parameters":{"quality":[1,2]},"vary":{"scouts":[0,0.1]}}`))
	if err != nil {
		t.Fatal(err)
	}
	found, err := FindFixedPoints(t.Context(), s)
	if err != nil {
		t.Fatal(err)
	}
	p := found.Sets[0].Points
	if len(found.Gaps)+len(found.Bifurcations()) > 0 || len(p) != 1 || math.Abs(p[0].MaxRealEigenvalue+1) > 1e-12 ||
		math.Abs(p[0].F[1]-2./13) > 1e-12 {
		t.Errorf("got %+v, with %v and %v", p, found.Gaps, found.Bifurcations())
	}
}
