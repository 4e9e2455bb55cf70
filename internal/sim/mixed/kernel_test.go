package mixed

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"waggle/internal/model"
)

var (
	linear = model.Response{Type: model.Linear}
	sharp  = model.PaperResponses[1]
)

// les is the paper's model at λ = 0.3, with qualities that count up to 10.
func les(options, size int, response model.Response) Process {
	p := Process{System: model.System{Response: response}, Size: size, Start: make([]int, options), BinWidth: 1}
	for i := range options {
		p.System.Options = append(p.System.Options, model.Rates{
			Discovery: 0.07, Abandonment: 1 / max(1, float64(11-options+i)), Recruitment: 0.3, Inhibition: 1,
		})
	}
	return p
}

func randomProcess(random *rand.Rand) Process {
	options := []int{2, 2, 2, 3, 5, 2 + random.IntN(15)}[random.IntN(6)]
	responses := append([]model.Response{linear, linear, {Type: model.Piecewise, Points: [][2]float64{{0, 0.1}, {0.4, 2}, {1, 0}}}}, model.PaperResponses...)
	p := Process{
		System:   model.System{Response: responses[random.IntN(len(responses))]},
		Size:     []int{2, 7, 50, 300}[random.IntN(4)],
		BinWidth: []float64{0.1, 1, 1, 3}[random.IntN(4)],
	}
	rate := func() float64 { return max(0, float64(1.2*random.Float64())-0.2) }
	free := p.Size
	for range options {
		p.System.Options = append(p.System.Options, model.Rates{Discovery: rate(), Abandonment: rate(), Recruitment: rate(), Inhibition: rate()})
		start := random.IntN(free+1) * random.IntN(2)
		p.Start, free = append(p.Start, start), free-start
	}
	return p
}

// histories returns every count and mean of each realization, in order.
func histories(t *testing.T, p Process, seed uint64, kernel Kernel, first, count, bins int) ([][]float32, uint64) {
	s := New(p, seed, kernel)
	out := make([][]float32, count)
	for done := 0; done < count; done += Lanes {
		used := min(Lanes, count-done)
		s.Start(first+done, used)
		for range bins {
			if err := s.Advance(t.Context()); err != nil {
				t.Fatal(err)
			}
			for lane := range used {
				committed := float32(0)
				for i := range p.Start {
					n, mean := s.PopulationCounts(i + 1)[lane], s.PopulationMeans(i + 1)[lane]
					if committed += n; n < 0 || n != float32(int(n)) || committed > float32(p.Size) || !(mean > -1e-3) {
						t.Fatalf("%s: count %v with mean %v in %+v", kernel, n, mean, p)
					}
					out[done+lane] = append(out[done+lane], n, mean, s.PopulationMeans(0)[lane])
				}
			}
		}
	}
	return out, s.Events()
}

func TestKernelsAgreeBitForBit(t *testing.T) {
	t.Parallel()
	t.Logf("this CPU runs %v", Kernels())
	random := rand.New(rand.NewPCG(1, 1))
	processes := []Process{les(2, 1000, linear), les(2, 1000, sharp), les(2, 40_000, sharp), les(16, 1000, sharp)}
	for range 200 {
		processes = append(processes, randomProcess(random))
	}
	for _, p := range processes {
		want, wantEvents := histories(t, p, 7, Portable, 0, 69, 10)
		for _, kernel := range Kernels() {
			// The portable kernel's own turn shows that it is repeatable.
			if got, events := histories(t, p, 7, kernel, 0, 69, 10); !reflect.DeepEqual(got, want) || events != wantEvents {
				t.Fatalf("%s differs from portable for %+v", kernel, p)
			}
		}
	}
}

func TestRealizationIgnoresItsNeighbours(t *testing.T) {
	t.Parallel()
	slow := les(2, 100, sharp)
	slow.System.Options[0].Discovery = 1e-9
	for _, p := range []Process{les(2, 100, sharp), les(3, 100, linear), slow} {
		for _, kernel := range Kernels() {
			all, _ := histories(t, p, 1, kernel, 0, 70, 30)
			some, _ := histories(t, p, 1, kernel, 29, 5, 30)
			if !reflect.DeepEqual(some, all[29:34]) {
				t.Errorf("%s: a realization depends on its lane", kernel)
			}
		}
	}
}

func TestNeighbouringSeedsShareNoStream(t *testing.T) {
	t.Parallel()
	seen := map[string]bool{}
	for seed := range uint64(40) {
		all, _ := histories(t, les(2, 100, linear), seed, Kernels()[0], 0, 64, 2)
		for _, history := range all {
			seen[fmt.Sprint(history)] = true
		}
	}
	if len(seen) != 40*64 {
		t.Errorf("%d distinct realizations of %d", len(seen), 40*64)
	}
}

func TestExponentialOverAllInputs(t *testing.T) {
	t.Parallel()
	// exponential sees its input only as a float32: an odd number below 2²⁴, or any float up to 2³¹.
	worst := 0.0
	for x := float32(1); x <= 0x1p31; x = max(x+2, math.Nextafter32(x, 0x1p32)) {
		if x > 0x1p24 && x < 0x1p25 && uint32(x)%4 != 0 {
			continue // odd numbers are ties here, and round to even
		}
		odd := uint32(x)
		if odd%2 == 0 {
			odd--
		}
		got, want := float64(exponential(odd<<1)), -math.Log2(float64(float32(odd))*0x1p-31)
		if want == 0 && got == 0 {
			continue
		}
		worst = max(worst, math.Abs(got-want)/want)
	}
	t.Logf("largest relative error %.2g", worst)
	if !(worst < 4e-7) {
		t.Errorf("largest relative error %g, want below 4e-7", worst)
	}
}

func TestUniformAlwaysChoosesAChannel(t *testing.T) {
	t.Parallel()
	if uniform(0) <= 0 {
		t.Error("uniform reaches 0")
	}
	for total := float32(1); total < 2; total = math.Nextafter32(total, 2) {
		if float32(total*uniform(math.MaxUint32)) >= total {
			t.Fatalf("the largest draw reaches the total %v", total)
		}
	}
}

func TestLogisticMatchesTheResponse(t *testing.T) {
	t.Parallel()
	steep := model.Response{Type: model.Sigmoid, Threshold: 0.3000004, Steepness: 1e6}
	for _, r := range append([]model.Response{steep, {Type: model.Sigmoid}}, model.PaperResponses...) {
		for _, size := range []int{2, 5, 1000, 1_000_003} {
			_, sigma, scale := tabulate(r, size, new(logistic))
			for n, value := range sigma {
				got, want := float64(value)*scale, r.At(float64(n)/float64(size))
				if math.Abs(got-want) > min(4e-7, 1e-5*want+1e-18) || n == 0 && got != 0 {
					t.Fatalf("%v at %d/%d: got %v, want %v", r, n, size, got, want)
				}
			}
		}
	}
}
