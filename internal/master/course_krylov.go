package master

import (
	"context"
	"errors"
	"math"
	"slices"
)

const (
	// shiftsInReach is a basis's reach over the h of its resolvent.
	shiftsInReach = 16
	// reachFactor is by how much the reach is lengthened or shortened. As a power of two it keeps all times exact.
	reachFactor = 4
	// leastReach, in steps, leaves a float64 enough digits for a time within a step.
	leastReach = 0x1p-50
	// maxStrides limits how many strides one basis takes within a step.
	maxStrides = 1024
)

var errAllowanceSpent = errors.New("the Krylov method has used up its time")

// krylov follows a chain by the shift-and-invert Krylov method. A few dozen vectors p, pR, pR², … of a resolvent R span
// nearly all of p·exp(tQ), for times t of some multiples of its h, however fast the fastest rates are. So the method
// builds such a basis, goes as far as that is accurate, and builds the next from there.
//
// The reach is the time that one basis is expected to cover. It is shortened while the distribution moves quickly, and
// lengthened once only slow changes are left. Times are counted in the walk's steps.
type krylov struct {
	walk
	plan      *plan
	allowance float64 // the estimated nanoseconds that are left

	resolvents [2]*resolvent // the latest two, the newer first, because the reach often goes back to the one before
}

// bytes is the memory of the resolvents, while one of them is being made.
func (k *krylov) bytes() float64 { return float64(numberBytes*k.plan.numbers() + 2*8*k.plan.kept) }

func (k *krylov) resolventNanoseconds() float64 {
	return float64(k.plan.numbers())*numberNanoseconds + k.plan.products*productNanoseconds
}

// basisNanoseconds is that of the solves, the orthogonalization and the small matrices.
func (k *krylov) basisNanoseconds(size int) float64 {
	m := float64(size)
	return m * (1.5*float64(k.plan.kept) + (50+m)*float64(k.states()) + 50*m*m)
}

func (k *krylov) stepNanoseconds(size int) float64 {
	return k.visitNanoseconds + float64(size)*(float64(k.states())/2+float64(4*size))
}

// likelyNanoseconds is what a swarm takes that settles with no oscillation.
func (k *krylov) likelyNanoseconds() float64 {
	const resolvents, bases = 3, 6
	return resolvents*k.resolventNanoseconds() + bases*k.basisNanoseconds(maxBasis) +
		float64(k.steps)*k.stepNanoseconds(maxBasis/2)
}

// follow returns errAllowanceSpent if it does not get to the end.
func (k *krylov) follow(ctx context.Context) error {
	now, b := slices.Clone(k.start), newBasis(k.states())
	k.visit(0, now)
	step, within, reach := 0, 0.0, 1.0 // the time is step + within
	for step < k.steps {
		if k.allowance < 0 || reach < leastReach {
			return errAllowanceSpent
		}
		r, err := k.resolventFor(ctx, reach*k.step/shiftsInReach)
		if err != nil {
			return err
		}
		stride, wanted := 1.0, k.steps-step
		if reach < 1 {
			stride, wanted = reach, int(min(maxStrides, (float64(wanted)-within)/reach))
		}
		path, err := b.project(ctx, r, now, stride*k.step, wanted)
		if err != nil {
			return err
		}
		k.allowance -= k.basisNanoseconds(b.size)
		var strides int
		strides, reach = nextReach(path.strides, stride, within, reach)
		for i, coefficients := range path.first(strides) {
			if within += stride; within == 1 || i == strides-1 {
				b.combine(now, coefficients)
				k.allowance -= k.stepNanoseconds(len(coefficients))
			}
			if within == 1 {
				step, within = step+1, 0
				k.visit(step, now)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// nextReach judges the reach by how many strides were accurate, and says how many of those to take. Before the strides
// get longer, the time within the step must be a multiple of the new length, so that they meet the step's end.
func nextReach(accurate int, stride, within, reach float64) (strides int, next float64) {
	covered := float64(accurate) * stride
	switch longer := reach * reachFactor; {
	case covered < reach:
		return accurate, reach / reachFactor
	case covered < 2*longer:
		return accurate, reach
	case reach < 1:
		return accurate - int(math.Mod(within+covered, longer)/stride), longer
	default:
		return accurate, longer
	}
}

func (k *krylov) resolventFor(ctx context.Context, h float64) (r *resolvent, err error) {
	for _, r := range k.resolvents {
		if r != nil && r.h == h {
			return r, nil
		}
	}
	k.allowance -= k.resolventNanoseconds()
	k.resolvents = [2]*resolvent{nil, k.resolvents[0]}
	k.resolvents[0], err = newResolvent(ctx, k.plan, h)
	return k.resolvents[0], err
}
