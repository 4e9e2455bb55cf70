package api_test

import (
	"math"
	"strings"
	"testing"

	"waggle/api"
	"waggle/internal/design"
)

// exactDeath lacks its closing brace, so that a length can follow.
const exactDeath = `{"method":"exact","parameters":{"quality":[1,1],"swarm_size":20},
	"model":{"states":{"X":"rest","Y":0},"committed":["X","Y"],"transitions":["X -> Y @ X"]}`

func TestAnExactSweepHasATimeCourseOfItsOwnLength(t *testing.T) {
	s := newSite(t, 1, api.Access{})
	route := s.run(exactDeath+`,"t_max":2,"bin_width":0.5}`) + "/cells/0/time-course"
	course := s.get(route)
	all := as[rows](course).Rows
	if !strings.Contains(course.body, `"exact":true`) || len(all) != 5*5 {
		t.Fatalf("%.500s", course.body)
	}
	if last := all[len(all)-2]; last["t"] != 2.0 || last["population"] != "X" || math.Abs(last["mean"].(float64)-math.Exp(-2)) > 1e-12 {
		t.Errorf("%v", last)
	}
	if figure := s.get(route + "?format=svg").body; !strings.Contains(figure, "no sampling error") {
		t.Errorf("%.500s", figure)
	}
}

// Release 0.2.0 stored the fingerprint of an exact spec as if it had no length.
func TestAnExactRequestWithALengthCanBeRepeatedAcrossAnUpgrade(t *testing.T) {
	t.Parallel()
	read := func(length string) *design.Sweep { return must(design.Read([]byte(exactDeath + length + "}"))) }
	asked := read(`,"t_max":2,"bin_width":0.5`)
	if !asked.HasFingerprint(read("").Fingerprint()) || asked.HasFingerprint(read(`,"t_max":3`).Fingerprint()) {
		t.Error("it must be known by the fingerprint with no length, and not by that of another length")
	}
}
