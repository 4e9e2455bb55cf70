package meanfield

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"waggle/internal/model"
)

// Path is a solution of the mean-field equations from a swarm's start, advanced step by step.
//
// The method is the second-order Rosenbrock pair of Shampine and Reichelt, "The MATLAB ODE Suite". It is L-stable,
// so a sharp sigmoid, which makes the equations stiff near its threshold, does not force short steps.
type Path struct {
	// MaxSteps is the most steps that one call of Advance may try.
	MaxSteps int

	network   *model.Network
	flow      flow
	x         []float64 // the flow's variables now
	time      float64
	events    float64 // per agent
	tolerance float64
	floor     float64    // a fraction below this is held to the error allowed for this one
	step      float64    // the length to try next, or 0 before the first is chosen
	w         *mat.Dense // the matrix W of a step
	lu        mat.LU
}

// flow is the right side of the equations dx/dt = v(t, x).
type flow interface {
	// prepare does, once, the work that may take long. Its only error is the context's.
	prepare(ctx context.Context) error
	// begin starts a step at x. It sets v and its derivatives by x and by t.
	begin(t float64, x, v []float64, byState *mat.Dense, byTime []float64)
	// velocity sets v, and returns the events per agent and unit of time.
	velocity(t float64, x, v []float64) (activity float64)
	// reach shortens a step from t until its samples can miss nothing that the rates do in time.
	reach(t, h float64) float64
	// accept moves x to a step's result at time t, less the rounding that would leave the simplex or break a tie.
	accept(t float64, x, next []float64) error
	// states gives the fraction in each state.
	states(x []float64) []float64
}

// defaultMaxSteps is far above what one call needs on any smooth path.
const defaultMaxSteps = 300_000

// ErrTooManySteps means that a path oscillates too fast for its length.
var ErrTooManySteps = errors.New("the mean-field solution needs too many steps")

// NewPath starts a path at t = 0. tolerance bounds the relative error of each step.
func NewPath(n *model.Network, tolerance float64) *Path {
	p := &Path{MaxSteps: defaultMaxSteps, network: n, tolerance: tolerance}
	for _, count := range n.MeanStart() {
		p.x = append(p.x, count/float64(n.Size))
	}
	if n.FourRates != nil {
		commit, leave := n.FourRates.PeakRates()
		p.x = p.x[1:]
		p.flow = newFourRateFlow(*n.FourRates, p.x)
		p.step = 1e-4 / (commit + leave)
		p.floor = 1e-10 // far below one agent of the largest swarm
	} else {
		p.flow = newTypedFlow(n)
		p.floor = 1e-6 // a typed rate such as N − A has rounding errors that do not shrink with it
	}
	p.w = mat.NewDense(len(p.x), len(p.x), nil)
	return p
}

// Time is how far the path has come. After an error, it is where the path stopped.
func (p *Path) Time() float64 { return p.time }

// Events is the expected number of events so far, in the whole swarm.
func (p *Path) Events() float64 { return p.events * float64(p.network.Size) }

// States gives the fraction of the swarm in each of the network's states.
func (p *Path) States() []float64 { return p.flow.states(p.x) }

// Parts gives the Populations or, with no options, the States.
func (p *Path) Parts() []float64 {
	if p.network.Options() == 0 {
		return p.States()
	}
	return p.Populations()
}

// Populations gives f₀, and then each option's fraction. It is empty if there are no options.
func (p *Path) Populations() []float64 {
	if p.network.Options() == 0 {
		return nil
	}
	committed := committedFractions(p.network, p.States())
	return slices.Insert(committed, 0, max(0, 1-floats.Sum(committed)))
}

func committedFractions(n *model.Network, states []float64) []float64 {
	fractions := make([]float64, n.Options())
	for option, members := range n.Committed {
		for _, state := range members {
			fractions[option] += states[state]
		}
	}
	return fractions
}

// Advance moves the path on by a duration. Its error is ErrTooManySteps, a *model.BadRateError, or the context's.
func (p *Path) Advance(ctx context.Context, duration float64) error {
	if err := p.flow.prepare(ctx); err != nil {
		return err
	}
	if p.step == 0 {
		p.step = 1e-4 / p.flow.velocity(0, p.x, make([]float64, len(p.x)))
	}
	end := p.time + duration
	for steps := 0; duration > 0; steps++ {
		if steps > p.MaxSteps {
			return ErrTooManySteps
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		h := p.flow.reach(p.time, min(p.step, duration))
		next, activity, excess := p.try(h)
		// No step is short enough to meet the tolerance across a jump in time.
		atJump := p.network.FourRates == nil && h <= instant(p.time) && !math.IsInf(excess, 1)
		if excess <= 1 || atJump {
			p.time += h
			p.events += activity * h
			duration -= h
			if err := p.flow.accept(p.time, p.x, next); err != nil {
				return err
			}
		}
		if excess > 1 && !atJump || h == p.step {
			p.step = h * min(5, max(0.2, 0.8/math.Cbrt(excess)))
		}
		if atJump {
			p.step = max(p.step, instant(p.time))
		}
	}
	p.time = end
	return nil
}

// instant is the shortest step worth taking at time t: some tens of its last bit.
func instant(t float64) float64 { return max(1e-14*t, 1e-30) }

// try takes one step, and returns its error as a multiple of the tolerance. With W = I − γ·h·J and T = ∂v/∂t:
//
//	k₁ = W⁻¹·(v₀ + γ·h·T),  k₂ = W⁻¹·(v₁ − k₁) + k₁,  next = x + h·k₂,  error = h/6·(k₁ − 2·k₂ + k₃),
//
// where v₀, v₁ and v₂ are the velocities at the step's start, middle and end, and k₃ comes from v₂.
func (p *Path) try(h float64) (next []float64, activity, excess float64) {
	const gamma, e32 = 1 / (2 + math.Sqrt2), 6 + math.Sqrt2
	size := len(p.x)
	fresh := func() []float64 { return make([]float64, size) }
	v0, v1, v2, byTime := fresh(), fresh(), fresh(), fresh()

	p.flow.begin(p.time, p.x, v0, p.w, byTime)
	p.w.Scale(-h*gamma, p.w)
	for i := range size {
		p.w.Set(i, i, p.w.At(i, i)+1)
	}
	p.lu.Factorize(p.w)
	singular := false
	solve := func(b []float64) []float64 {
		x := mat.NewVecDense(size, nil)
		singular = p.lu.SolveVecTo(x, false, mat.NewVecDense(size, b)) != nil || singular
		return x.RawVector().Data
	}

	k1 := solve(floats.AddScaledTo(fresh(), v0, h*gamma, byTime))
	activity = p.flow.velocity(p.time+h/2, floats.AddScaledTo(fresh(), p.x, h/2, k1), v1)
	k2 := solve(floats.SubTo(fresh(), v1, k1))
	floats.Add(k2, k1)
	next = floats.AddScaledTo(fresh(), p.x, h, k2)
	p.flow.velocity(p.time+h, next, v2)
	for i := range size {
		v2[i] -= e32*(k2[i]-v1[i]) + 2*(k1[i]-v0[i])
	}
	floats.AddScaled(v2, h*gamma, byTime)
	for i, k3 := range solve(v2) {
		allowed := p.tolerance * max(p.x[i], next[i], p.floor)
		excess = max(excess, math.Abs(h/6*(k1[i]-2*k2[i]+k3))/allowed)
	}
	if singular || math.IsNaN(excess) {
		excess = math.Inf(1)
	}
	return next, activity, excess
}
