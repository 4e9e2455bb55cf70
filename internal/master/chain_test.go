package master

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func factorsOf(t testing.TB, c *chain) *factors {
	return must(factorize(t.Context(), must(newPlan(t.Context(), c))))
}

func at(state, states int) []wide {
	start := make([]wide, states)
	start[state] = one
	return start
}

func exactly(x float64) *big.Float { return new(big.Float).SetPrec(128).SetFloat64(x) }

func (a wide) big() *big.Float {
	if a.isZero() {
		return exactly(0)
	}
	return exactly(0).SetMantExp(exactly(a.mantissa), int(a.exponent-bias))
}

func relativeError(got wide, want *big.Float) float64 {
	if want.Sign() == 0 {
		return got.mantissa
	}
	ratio, _ := exactly(0).Quo(got.big(), want).Float64()
	return math.Abs(ratio - 1)
}

func TestWideNumbersAgreeWithBigFloats(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func() wide {
		if random.IntN(10) == 0 {
			return wide{}
		}
		spread := []int64{3, 80, 5000}[random.IntN(3)]
		return normalize(1+random.Float64(), bias+random.Int64N(2*spread)-spread)
	}
	for range 5000 {
		a, b, c := draw(), draw(), draw()
		accumulated := []wide{a}
		addMultiple(accumulated, b, []wide{c})
		check := func(name string, got wide, want *big.Float) {
			if !(relativeError(got, want) < 5e-16) {
				t.Fatalf("%s of %v, %v, %v is %v, want %v", name, a, b, c, got, want)
			}
		}
		check("plus", a.plus(b), exactly(0).Add(a.big(), b.big()))
		check("times", a.times(b), exactly(0).Mul(a.big(), b.big()))
		check("sqrt", a.sqrt(), exactly(0).Sqrt(a.big()))
		check("sum", sum([]wide{a, b, c}), exactly(0).Add(a.big(), exactly(0).Add(b.big(), c.big())))
		check("addMultiple", accumulated[0], exactly(0).Add(a.big(), exactly(0).Mul(b.big(), c.big())))
		if !b.isZero() {
			check("over", a.over(b), exactly(0).Quo(a.big(), b.big()))
		}
		if a.less(b) != (a.big().Cmp(b.big()) < 0) {
			t.Fatalf("%v < %v is wrong", a, b)
		}
	}
	for x, fits := range map[float64]bool{0: true, 0x1p-1022: true, 0x1p-1023: false, 5e-324: false, math.MaxFloat64: true} {
		if w := widen(x); w.float() != x || w.fits() != fits {
			t.Errorf("%g comes back as %g, and fits = %v", x, w.float(), w.fits())
		}
	}
	if w := widen(math.MaxFloat64).times(widen(2)); w.fits() {
		t.Errorf("%v fits", w)
	}
}

// landscape is a walk on a square grid with Metropolis rates, whose stationary probabilities are 2^−height.
func landscape(side int, height func(x, y int) int) *chain {
	c := newChain()
	for x := range side {
		for y := range side {
			for _, step := range [][2]int{{-1, 0}, {1, 0}, {0, -1}, {0, 1}} {
				if u, v := x+step[0], y+step[1]; min(u, v) >= 0 && max(u, v) < side {
					c.addJump(int32(u*side+v), math.Ldexp(0.3, min(0, height(x, y)-height(u, v))))
				}
			}
			c.endState()
		}
	}
	return c
}

func TestStationaryProbabilitiesKeepTheirDigitsOverThousandsOfDecades(t *testing.T) {
	const side = 70
	random := rand.New(rand.NewPCG(2, 2))
	rough := make([]int, side*side)
	for i := range rough {
		rough[i] = random.IntN(1000)
	}
	for name, height := range map[string]func(x, y int) int{
		"two wells": func(x, y int) int { return 150 * min(x+y, 2*side-2-x-y) },
		"egg box":   func(x, y int) int { return 400 * (min(x%14, 14-x%14) + min(y%10, 10-y%10)) },
		"rough":     func(x, y int) int { return rough[x*side+y] },
	} {
		limit := factorsOf(t, landscape(side, height)).limit(t.Context(), at(side, side*side))
		for state, p := range limit {
			want := exactly(0).SetMantExp(limit[0].big(), height(0, 0)-height(state/side, state%side))
			if e := relativeError(p, want); p.isZero() || !(e < 1e-12) {
				t.Fatalf("%s: state %d is off by %g", name, state, e)
			}
		}
	}
}

// randomChain has few jumps a state, so that it has transient states and several closed classes.
func randomChain(random *rand.Rand, states int, decades float64) *chain {
	c := newChain()
	for state := range states {
		for range (random.IntN(24) + 7) / 8 {
			if target := (state + states + random.IntN(13) - 6) % states; target != state {
				c.addJump(int32(target), math.Pow(10, decades*(random.Float64()-0.5)))
			}
		}
		c.endState()
	}
	return c
}

// The limit must be in balance state by state, and the times must account for all that flows in and out.
func TestRandomChainsSatisfyTheirEquations(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	classes := 0
	for trial := range 200 {
		c := randomChain(random, 7+random.IntN(300), []float64{2, 600}[trial%2])
		f, leaving, start := factorsOf(t, c), c.leavingRates(), make([]wide, c.states())
		for state := range start {
			start[state] = one.over(widen(float64(c.states())))
		}
		classes += len(f.roots)
		limit, times := f.limit(t.Context(), start), f.follow(t.Context(), start)
		outflow := make([]wide, c.states())
		for state := range outflow {
			outflow[state] = times[state].times(leaving[state])
		}
		for _, root := range f.roots {
			outflow[root], times[root] = times[root], wide{}
		}
		for state := range int32(c.states()) {
			balance, inflow := wide{}, start[state]
			sources, rates := f.in.jumps(state)
			for i, source := range sources {
				balance = balance.plus(limit[source].times(widen(rates[i])))
				inflow = inflow.plus(times[source].times(widen(rates[i])))
			}
			if e := relativeError(limit[state].times(leaving[state]), balance.big()); !(e < 1e-13) {
				t.Fatalf("trial %d: the limit of state %d is out of balance by %g", trial, state, e)
			}
			if e := relativeError(outflow[state], inflow.big()); !(e < 1e-13) {
				t.Fatalf("trial %d: the time in state %d is off by %g", trial, state, e)
			}
		}
		if total := sum(limit).float(); !(math.Abs(total-1) < 1e-13) {
			t.Fatalf("trial %d: the limit sums to %v", trial, total)
		}
	}
	if classes < 1000 {
		t.Errorf("only %d closed classes were met", classes)
	}
}

func TestDistributionAtATimeIsRightInItsFarTail(t *testing.T) {
	const states, elapsed = 400, 3.0
	births := newChain()
	for state := range int32(states - 1) {
		births.addJump(state+1, 1)
		births.endState()
	}
	births.endState()
	poisson := exactly(math.Exp(-elapsed))
	for n, p := range must(births.distributionAt(t.Context(), []wide{one}, elapsed))[:states-1] {
		if e := relativeError(p, poisson); !(e < 1e-12) {
			t.Fatalf("the chance of %d births is off by %g", n, e)
		}
		poisson.Quo(poisson.Mul(poisson, exactly(elapsed)), exactly(float64(n+1)))
	}
}
