package meanfield

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/mat"

	"waggle/internal/model"
)

// fourRates are the equations of a built-in model.
type fourRates struct {
	model.System
	ctx context.Context
}

// solve searches each face in turn, within one budget for all.
func (s fourRates) solve(effort Effort) Set {
	k := len(s.Options)
	boxNanoseconds := float64(80 * max(k*k, 40))
	allowed := int(float64(effort) / boxNanoseconds)
	budget := allowed
	faces, covered := s.faces()
	var set Set
	for _, members := range faces {
		if s.ctx.Err() != nil {
			break
		}
		f := newFace(s.System, members)
		var points []Point
		add := func(r root) { points = s.include(points, f.embed(r, k), members) }
		if !f.search(s.ctx, &budget, add) {
			covered = false
			f.probe(add)
			if thinned, isContinuum := thinContinuum(points); isContinuum {
				points, set.Gap = thinned, Continuum
			}
		}
		covered = covered && len(points) < mostPoints
		set.Points = append(set.Points, points...)
	}
	if !covered {
		set.Gap = cmp.Or(set.Gap, SearchLimit)
	}
	set.Nanoseconds = float64(allowed-budget) * boxNanoseconds
	return set
}

// mostPoints of a face are listed. Sixteen equal options would have millions.
const mostPoints = 2000

// include adds the point at a root of a face, with its images under the exchange of equal options.
func (s fourRates) include(points []Point, r root, members []int) []Point {
	first := len(points)
	if p := (Point{F: r.x, uncertainty: r.uncertainty()}); s.holds(r, members) && !p.known(points) {
		p.classify(r, s.linearized)
		points = append(points, p)
	}
	for next := first; next < len(points) && len(points) < mostPoints && s.ctx.Err() == nil; next++ {
		for a, i := range members {
			for _, j := range members[:a] {
				if s.Options[i] != s.Options[j] {
					continue
				}
				image := points[next]
				image.F = slices.Clone(image.F)
				if image.F[i], image.F[j] = image.F[j], image.F[i]; !image.known(points[first:]) {
					points = append(points, image)
				}
			}
		}
	}
	return points
}

// holds reports whether a root lies in the simplex, and on no smaller face.
func (s fourRates) holds(r root, members []int) bool {
	blur := min(r.uncertainty(), smallestBox)
	for _, i := range members {
		if s.Options[i].Discovery == 0 && r.x[i] <= blur {
			return false
		}
	}
	return uncommitted(r.x) >= -float64(len(r.x))*(blur+rounding)
}

func (s fourRates) refine(place []float64) (Point, bool) {
	f, x := s.faceOf(place)
	r, found := f.newton(x)
	if !found {
		return Point{}, false
	}
	r = f.embed(r, len(place))
	p := Point{F: r.x, uncertainty: r.uncertainty()}
	p.classify(r, s.linearized)
	return p, s.holds(r, f.members)
}

// faceOf returns the smallest face that holds a place, and the place on it.
func (s fourRates) faceOf(place []float64) (f *face, x vector) {
	var members []int
	for i, o := range s.Options {
		if o.Discovery > 0 || place[i] > 0 {
			x[len(members)], members = place[i], append(members, i)
		}
	}
	return newFace(s.System, members), x
}

// faces lists those that can hold fixed points, smallest first: an option with discovery is never empty while anyone
// is uncommitted. Beyond eight options without discovery it keeps the faces with one or all of them, and says so.
func (s fourRates) faces() (faces [][]int, all bool) {
	var optional uint
	for i, o := range s.Options {
		if o.Discovery == 0 {
			optional |= 1 << i
		}
	}
	all = bits.OnesCount(optional) <= 8
	for present := optional; ; present = (present - 1) & optional {
		if all || bits.OnesCount(present) <= 1 || present == optional {
			members := []int{}
			for i := range s.Options {
				if (optional&^present)>>i&1 == 0 {
					members = append(members, i)
				}
			}
			faces = append(faces, members)
		}
		if present == 0 {
			break
		}
	}
	slices.SortStableFunc(faces, func(a, b []int) int { return len(a) - len(b) })
	return faces, all
}

// linearized is the Jacobian at a fixed point.
func (s fourRates) linearized(f []float64) *mat.Dense {
	j := mat.NewDense(len(f), len(f), nil)
	jacobian(s.System, f, j)
	var empty []int
	for i, o := range s.Options {
		if f[i] > 0 {
			// Gain and loss are equal here, so c·f₀ − L is −d·f₀/f, which unlike the difference keeps its digits.
			j.Set(i, i, -o.Discovery*max(0, uncommitted(f))/f[i]-o.Discovery-o.Recruitment*f[i])
		} else if o.Discovery == 0 {
			empty = append(empty, i)
		}
	}
	// The row of an empty option has only its diagonal, which is the rate at which a few agents on it would grow.
	for _, i := range empty {
		j.Set(i, i, max(j.At(i, i), s.growthAcrossJump(f, i, i), s.growthAcrossJump(f, i, empty...)))
	}
	return j
}

// growthAcrossJump is the rate at which a few agents on an empty option grow, once the rest of the swarm has adjusted
// to the stop signals of those present. A sigmoid jumps at 0, so however few they are, these do not vanish.
func (s fourRates) growthAcrossJump(f []float64, invader int, present ...int) float64 {
	jump, _ := s.Response.Continuous(0)
	jump -= s.Response.At(0)
	pressed := s
	pressed.Options = slices.Clone(s.Options)
	for _, sender := range present {
		for i := range pressed.Options {
			if i != sender {
				pressed.Options[i].Abandonment += s.Options[sender].Inhibition * jump
			}
		}
	}
	if !slices.Equal(pressed.Options, s.Options) {
		residents, x := pressed.faceOf(f)
		r, found := residents.newton(x)
		if !found { // the signals have left no such point nearby
			residents.relax(&x, 200)
			r = root{x: x[:], blur: make([]float64, len(x))}
		}
		f = residents.embed(r, len(f)).x
	}
	var sigma vector
	for i := range f {
		sigma[i] = s.Response.At(f[i])
	}
	return s.Options[invader].Recruitment*uncommitted(f) - leaveRate(pressed.Options, &sigma, invader)
}
