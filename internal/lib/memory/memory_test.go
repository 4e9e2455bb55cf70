package memory

import "testing"

func TestTheLowestLimitSetsTheBudget(t *testing.T) {
	const machine = 16_000 * MiB
	for _, c := range []struct {
		limits      Limits
		asked, want int64 // in MiB
	}{
		{Limits{Machine: machine}, 0, 5872},
		{Limits{Machine: machine, Cgroup: 600 * MiB}, 0, 322},
		{Limits{Machine: machine, Cgroup: 900 * MiB, Go: 600 * MiB}, 0, 322},
		{Limits{Machine: machine, Rlimit: 1200 * MiB}, 0, 322},
		{Limits{Machine: machine, Cgroup: 100 * MiB}, 0, 32},
		{Limits{Machine: machine}, 10_000, 10_000},
		{Limits{Machine: machine, Cgroup: 600 * MiB}, 100, 100},
		{Limits{Machine: machine, Cgroup: 600 * MiB}, 4000, 322},
		{Limits{}, 0, 2944},
		{Limits{}, 10_000, 10_000},
	} {
		if got := c.limits.Budget(c.asked * MiB); got.Cells != c.want*MiB || got.Heap <= got.Cells {
			t.Errorf("%+v gives %+v", c, got)
		}
	}
}

func TestSizesNeedAUnit(t *testing.T) {
	for text, want := range map[string]int64{
		"600MB": 600e6, "1.5 GiB": 1536 * MiB, "2g": 2e9, "512Mi": 512 * MiB,
		"600": 0, "-1GB": 0, "1MB": 0, "lots": 0, "99999999999TB": 0,
	} {
		if got, err := Parse(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %d, %v", text, got, err)
		}
	}
}

func TestANeedNeverReadsAsItsLimit(t *testing.T) {
	if need, limit := RoundedUp(300*MiB+1), RoundedDown(300*MiB); need != "301 MiB" || limit != "300 MiB" {
		t.Error(need, limit)
	}
}
