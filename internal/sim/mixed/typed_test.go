package mixed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"waggle/internal/design"
	"waggle/internal/model"
)

// processOf is the last cell of a spec, which follows any linear baseline.
func processOf(tb testing.TB, text string, binWidth float64) Process {
	tb.Helper()
	p, err := readProcess(text, binWidth)
	if err != nil {
		tb.Fatalf("%v in %s", err, text)
	}
	return p
}

func readProcess(text string, binWidth float64) (Process, error) {
	s, err := design.Read([]byte(text))
	if err != nil {
		return Process{}, err
	}
	cell := s.Cell(s.Cells() - 1)
	p := NewProcess(cell.Network(), binWidth)
	p.Quorum, p.Conditions = cell.Quorum(), cell.Conditions()
	p.StopAtQuorum = p.Conditions != nil && p.Conditions.StopAtQuorum
	return p, nil
}

func oneOf(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

// randomFactor is of order 1, and now and then negative or no number.
func randomFactor(random *rand.Rand, depth int, timed bool) string {
	if depth == 0 || random.IntN(4) == 0 {
		state := oneOf(random, "U", "A[i]", "B[i]", "A[1]", "Z", "sum(k, A[k])", "sum(k != i, B[k])")
		if timed && random.IntN(3) == 0 {
			return oneOf(random, "t / 3", "(t > 1.37)", "(1 + sin(5 * t))", "exp(-t)", "min(1, t)", "mod(t, 0.7)")
		}
		return oneOf(random, "0.3", "1e-7", "quality[i]", state+" / N", state+" / N", "("+state+" > 3)", "sigma("+state+" / N)")
	}
	form := oneOf(random, "(a + b)", "(a + b)", "a * b", "a * b", "a / (0.5 + b)", "abs(a - b)", "max(a, b)", "min(a, b)", "(a)^2", "(a)^1.5",
		"sqrt(a)", "exp(-a * b)", "tanh(a)", "if(a < b, a, 0.5)", "(0.9 + a - b)", "floor(3 * a)", "log(1 + a)", "(a > 0.2 and not b > 0.5)", "min(2, a / (b))")
	var out strings.Builder
	for i, c := range form {
		alone := (i == 0 || form[i-1] < 'a') && (i == len(form)-1 || form[i+1] < 'a')
		if alone && (c == 'a' || c == 'b') {
			out.WriteString(randomFactor(random, depth-1, timed))
		} else {
			out.WriteRune(c)
		}
	}
	return out.String()
}

func modelWith(transitions []string, qualities string, size int) string {
	responses := ""
	if strings.Contains(strings.Join(transitions, ""), "sigma") {
		responses = `"responses":[{"type":"sigmoid","threshold":0.3,"steepness":8}],`
	}
	return fmt.Sprintf(`{%s"model":{"states":{"U":"rest","A[i]":"0.1 * N","B[i]":"0.05 * N","Z":1},"transitions":["%s"]},
		"parameters":{"quality":[%s],"swarm_size":%d,"quorum":0.3,"quorum_after":0.4}}`, responses, strings.Join(transitions, `","`), qualities, size)
}

// randomModels yields the processes of valid models.
func randomModels(count int) func(yield func(string, Process) bool) {
	random := rand.New(rand.NewPCG(7, 7))
	return func(yield func(string, Process) bool) {
		for count > 0 {
			var transitions []string
			timed := random.IntN(3) == 0
			for range 1 + random.IntN(6) {
				start := oneOf(random, "U -> A[i] @ U", "U -> A[i] @ N", "A[i] -> U @ A[i]", "A[i] -> B[i] @ A[i]", "B[i] -> A[j] @ B[i]",
					"2 A[i] -> U + B[i] @ A[i] * (A[i] - 1) / N", "A[i] + A[j] -> 2 U @ A[i] * A[j] / N", "3 U -> 3 B[i] @ 2", "B[i] + Z -> U + Z @ B[i]")
				transitions = append(transitions, start+" * "+randomFactor(random, 3, timed))
			}
			text := modelWith(transitions, oneOf(random, "1,2", "1,2", "1,0.5,2", "1,1,1,1,2"), []int{9, 20, 60, 400}[random.IntN(4)])
			if p, err := readProcess(text, []float64{0.1, 1, 3}[random.IntN(3)]); err == nil {
				if count--; !yield(text, p) {
					return
				}
			}
		}
	}
}

// account records everything that can be seen of one realization over some bins. It checks the counts of all lanes.
func account(ctx context.Context, tb testing.TB, p Process, kernel Kernel, first, count, lane int) (seen string, err error) {
	s := New(p, 1, kernel)
	s.Start(first, count)
	for range 4 {
		if err := s.Advance(ctx); err != nil {
			return seen, err
		}
		for other := range count {
			total := 0
			for state := range p.Network.States {
				n := s.StateCounts(state)[other]
				if total += int(n); n < 0 || n != float32(int(n)) {
					tb.Fatalf("%s: a count is %v", kernel, n)
				}
			}
			if total != p.Size {
				tb.Fatalf("%s: there are %d agents of %d", kernel, total, p.Size)
			}
		}
		for state := range p.Network.States {
			seen += fmt.Sprint(s.StateCounts(state)[lane], " ")
		}
		for population := range p.Options() + 1 {
			seen += fmt.Sprint(s.PopulationMeans(population)[lane], " ")
		}
		seen += fmt.Sprintln(s.Decision(lane))
	}
	return seen, nil
}

// checkKernelsAgree reports whether the model met no bad rate.
func checkKernelsAgree(ctx context.Context, tb testing.TB, text string, p Process) bool {
	const lane = 37
	want, wantErr := account(ctx, tb, p, Portable, 0, 41, lane)
	for _, kernel := range Kernels() {
		got, err := account(ctx, tb, p, kernel, 0, 41, lane)
		alone, aloneErr := account(ctx, tb, p, kernel, lane, 1, 0)
		if ctx.Err() != nil {
			return false
		}
		if got != want || fmt.Sprint(err) != fmt.Sprint(wantErr) || !strings.HasPrefix(alone, want) || wantErr == nil && aloneErr != nil {
			tb.Fatalf("%s\non %s gives\n%s%v\nalone\n%s%v\nand in Go\n%s%v", text, kernel, got, err, alone, aloneErr, want, wantErr)
		}
	}
	return wantErr == nil
}

func TestRandomModelsHaveTheSameBitsOnEveryKernelAndInAnyCompany(t *testing.T) {
	t.Parallel()
	sound := 0
	for text, p := range randomModels(300) {
		if checkKernelsAgree(t.Context(), t, text, p) {
			sound++
		}
	}
	if sound < 200 || sound == 300 {
		t.Errorf("%d models met no bad rate", sound)
	}
}

func TestCompiledRatesAreThoseOfTheTree(t *testing.T) {
	t.Parallel()
	compared := 0
	for text, p := range randomModels(400) {
		s := New(p, 1, Portable)
		s.Start(0, 16)
		if errors.Join(s.Advance(t.Context()), s.Advance(t.Context())) != nil {
			continue
		}
		e := s.engine.(*typed)
		if parts := e.windows.of(1); !parts[len(parts)-1].admitted {
			continue
		}
		m := e.machine // which holds the last window's bounds
		if m.do(m.refresh); e.wide != nil {
			e.wide.update(m.rows, m.first, m.end)
		}
		m.computeRows(m.rates)
		for lane := range 16 {
			e.graph.load(m.rows, lane)
			total, bad := e.graph.evaluate(2 * p.BinWidth * (1 - 1e-9))
			ceiling, unit := float64(m.ceiling[lane]), p.BinWidth/math.Ln2
			if math.IsNaN(ceiling) || math.IsInf(ceiling, 0) { // which leaves the lane to the tree
				continue
			}
			slack, below := 2e-6*ceiling+1e-10, 0.0
			for i, channel := range e.program.Channels {
				rate := 0.0
				for _, transition := range channel.Transitions {
					rate += e.graph.rates[transition] * unit
				}
				got := float64(m.running[i][lane]) - below
				if below += got; bad != nil || got > rate+slack || !e.graph.timed && got < rate-slack || ceiling < total*unit-slack {
					t.Fatalf("%s\nat %v: channel %d has %v, and the tree %v; the ceiling is %v for %v; %v", text, e.graph.counts, i, got, rate, ceiling, total*unit, bad)
				}
				compared++
			}
		}
	}
	if compared < 30_000 {
		t.Errorf("only %d rates were compared", compared)
	}
}

func FuzzCompile(f *testing.F) {
	random := rand.New(rand.NewPCG(8, 8))
	for range 8 {
		f.Add(randomFactor(random, 3, true))
	}
	f.Add("sum(m in 0..2 * quality[i], choose(A[i], m) * choose(U, 4 - m)) / choose(N, 4)")
	f.Add("prod(k, 1 + A[k] / N) * max(k, B[k]) * ceil(min(k != i, A[k]) / pi()) + prod(m in 1..quality[2], round(U / m))")
	f.Fuzz(func(t *testing.T, rate string) {
		text := modelWith([]string{"U -> A[i] @ " + rate, "A[i] -> U @ A[i]", "A[i] -> B[j] @ A[i] * (" + rate + ")"}, "1,2", 12)
		if p, err := readProcess(text, 0.5); err == nil && p.Typed() && p.Size <= 1000 {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			checkKernelsAgree(ctx, t, text, p)
		}
	})
}

// An agent that leaves at the rate h(t) is still there at t = 3 with the probability exp(−∫h).
func TestRatesThatDependOnTimeAreExactWhereverTheBinsFall(t *testing.T) {
	t.Parallel()
	const size, sets = 2000, 8
	for rate, integral := range map[string]float64{
		"t / 4":                          9.0 / 8,
		"if(t < 1.234, 0.1, 0.7)":        0.1234 + 0.7*1.766,
		"500 * (t > 2.5 and t < 2.501)":  0.5,
		"(1 + sin(40 * t)) / 3":          1 + (1-math.Cos(120))/120,
		"0.25 / sqrt(t + 1e-12)":         math.Sqrt(3) / 2,
		"max(0, 1 - t)":                  0.5,
		"(mod(t, 0.4) < 0.1) * A[1] / 7": 0,
		"exp(-(t - 1.5)^2 * 1e4) * 50":   math.SqrtPi / 2,
	} {
		for _, bins := range []int{1, 7} {
			text := fmt.Sprintf(`{"model":{"states":{"U":"rest","A[i]":0},"transitions":["U -> A[2] @ U * (%s)"]},
				"parameters":{"quality":[1,2],"swarm_size":%d}}`, rate, size)
			s, left := New(processOf(t, text, 3/float64(bins)), 1, Kernels()[0]), 0.0
			for set := range sets {
				s.Start(set*Lanes, Lanes)
				for range bins {
					if err := s.Advance(t.Context()); err != nil {
						t.Fatal(err)
					}
				}
				for _, count := range s.StateCounts(0) {
					left += float64(count)
				}
			}
			n, want := float64(size*sets*Lanes), math.Exp(-integral)
			if math.Abs(left/n-want) > 4.5*math.Sqrt(want*(1-want)/n) {
				t.Errorf("at the rate %s, in %d bins, %v are left, want %v", rate, bins, left/n, want)
			}
		}
	}
}

// The rare transition is owed a quarter of one step of the float32 random number, so rounding would give it none or one.
func TestARateBelowFloat32sResolutionHappensAtItsRate(t *testing.T) {
	t.Parallel()
	if Kernels()[0] == Portable {
		t.Skip("it takes 2·10⁹ events")
	}
	const duration, rate = 30_000, 1000.0 / (4 << 23)
	s := New(processOf(t, fmt.Sprintf(`{"model":{"states":{"U":"rest","V":500,"A[i]":0},
		"transitions":["U -> V @ U","U -> A[1] @ %v","V -> U @ V"]},"parameters":{"quality":[1,2]}}`, rate), duration), 1, Kernels()[0])
	s.Start(0, Lanes)
	if err := s.Advance(t.Context()); err != nil {
		t.Fatal(err)
	}
	got := 0.0
	for _, count := range s.StateCounts(2) {
		got += float64(count)
	}
	if want := rate * duration * Lanes; math.Abs(got-want) > 4*math.Sqrt(want) {
		t.Errorf("it happened %v times, want %v", got, want)
	}
}

func TestARateCountsAsZeroWithoutItsAgentsAndIsAFaultElsewhere(t *testing.T) {
	run := func(transitions string) ([]float32, error) {
		s := New(processOf(t, `{"model":{"states":{"U":"rest","A[i]":0},"transitions":[`+transitions+`]},
			"parameters":{"quality":[1,2],"swarm_size":7}}`, 500), 1, Kernels()[0])
		s.Start(0, Lanes)
		err := s.Advance(t.Context())
		return slices.Compact(s.StateCounts(0)[:]), err
	}
	if left, err := run(`"2 U -> A[1] + A[2] @ 1 / (U - 1)"`); err != nil || !slices.Equal(left, []float32{1}) {
		t.Errorf("%v are left: %v", left, err)
	}
	_, err := run(`"U -> A[1] @ U", "A[1] -> A[2] @ 1e-30 * (2.5 - A[1])"`)
	if bad, ok := errors.AsType[*model.BadRateError](err); !ok || bad.Transition != 1 || bad.Counts[1] != 3 || bad.Realization != 0 {
		t.Errorf("got %v", err)
	}
}

// The twin compares a target with every boundary, where the assembly bisects them.
func TestManyChannelsAreChosenAlikeBySearchAndByScan(t *testing.T) {
	t.Parallel()
	for _, rate := range []string{"A[j] * (0.01 + A[i] / N)", "A[j] * A[i] / N * (2 + sin(9 * t))", "A[j] * (1e-9 + (i > 7))"} {
		transitions := []string{"A[j] -> A[i] @ " + rate, "U -> B[i] @ U", "B[i] -> A[i] @ B[i]"}
		text := strings.NewReplacer("0.1 * N", "3", "0.05 * N", "1").Replace(modelWith(transitions, strings.Repeat("1,", 10)+"2", 60))
		p := processOf(t, text, 0.5)
		if program := New(p, 1, Portable).engine.(*typed).program; !program.Searchable || len(program.Words) < 2 {
			t.Fatalf("%s is not searched for several words", rate)
		}
		if !checkKernelsAgree(t.Context(), t, text, p) {
			t.Errorf("%s met a bad rate", rate)
		}
	}
}
