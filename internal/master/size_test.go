package master

import (
	"errors"
	"runtime"
	"testing"
)

func typed(states, transitions, qualities string, size int) Problem {
	return problem(`"model": {"states": {%s}, "transitions": [%s]}, "parameters": {"quality": [%s], "swarm_size": %d}`,
		states, transitions, qualities, size)
}

const (
	uncommitted = `"U": "rest", "A[i]": 0`
	switching   = `"U -> A[i] @ U", "A[i] -> U @ A[i]", "A[j] -> A[i] @ A[j]"`
	twoVoters   = `"A[j] -> A[i] @ A[j]", "B[j] -> B[i] @ B[j]"`
)

// shapes are lattices of one to eight dimensions.
func shapes() map[string]Problem {
	return map[string]Problem{
		"a line":             typed(`"A[i]": "rest"`, `"A[j] -> A[i] @ A[j]"`, "1, 1", 20000),
		"two options":        paper("9, 10", 150, ""),
		"three options":      paper("8, 9, 10", 35, ""),
		"five options":       paper("6, 7, 8, 9, 10", 12, ""),
		"eight options":      paper("1, 2, 3, 4, 5, 6, 7, 8", 7, ""),
		"switching":          typed(uncommitted, switching, "1, 1", 150),
		"switching of three": typed(uncommitted, switching, "1, 1, 1", 30),
		"switching of five":  typed(uncommitted, switching, "1, 1, 1, 1, 1", 10),
		"long strides":       typed(uncommitted, switching+`, "5 U -> 5 A[i] @ U"`, "1, 1", 100),
		"two castes":         typed(`"A[i]": "rest", "B[i]": "N / 4"`, twoVoters, "1, 1", 200),
		"castes of three":    typed(`"A[i]": "rest", "B[i]": "N / 4"`, twoVoters, "1, 1, 1", 24),
		"a small caste":      typed(`"A[i]": "rest", "B[i]": 5`, twoVoters, "1, 1", 1000),
	}
}

func TestTheEstimateLiesALittleAboveThePlan(t *testing.T) {
	for name, p := range shapes() {
		estimate := Estimate(p)
		planned, err := Measure(t.Context(), p, 1e6, MaxBytes)
		ok := err == nil
		if ratio := estimate.Bytes / planned.Bytes; !ok || estimate.States != planned.States || ratio < 1 || ratio > 3 {
			t.Errorf("%s: estimated %+v, planned %+v", name, estimate, planned)
		}
	}
}

// Even if no garbage were collected, a solution would stay within its estimate.
func TestTheEstimateCoversAllThatIsAllocated(t *testing.T) {
	for _, name := range []string{"a line", "two options", "three options", "switching", "eight options"} {
		p := shapes()[name]
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		must(Solve(t.Context(), p))
		runtime.ReadMemStats(&after)
		if allocated, estimate := float64(after.TotalAlloc-before.TotalAlloc), Estimate(p).Bytes; allocated > estimate {
			t.Errorf("%s: allocated %g bytes, estimated %g", name, allocated, estimate)
		}
	}
}

func TestWhatIsPromisedFits(t *testing.T) {
	for _, p := range []Problem{paper("9, 10", 1000, `, "quorum": 0.7`), paper("8, 9, 10", 50, `, "quorum": 0.7`)} {
		if size := Estimate(p); !size.Fits() {
			t.Errorf("%+v does not fit", size)
		}
	}
}

func TestAnOptionThatNobodyCanEnterAddsNoStates(t *testing.T) {
	if states := Estimate(paper("8, 9, 10", 200, `, "discovery": [0, 0.1, 0.1]`)).States; states != 201*202/2 {
		t.Errorf("%v states, want those of two options", states)
	}
}

func TestWhatIsTooLargeIsNeverAllocated(t *testing.T) {
	for name, p := range map[string]Problem{
		"memory":        typed(uncommitted, switching, "1, 1, 1, 1, 1, 1, 1, 1", 10),
		"a late quorum": paper("9, 10", 20, `, "quorum": 0.7, "quorum_after": 1e9`),
	} {
		if _, err := Solve(t.Context(), p); Estimate(p).Fits() || !errors.Is(err, ErrTooLarge) {
			t.Errorf("%s: estimated %+v, and the error is %v", name, Estimate(p), err)
		}
	}
}
