package mixed

import (
	"fmt"
	"slices"
	"unsafe"
)

//go:generate go run -C ../../../tools/kernelgen . -arch amd64 -o ../../internal/sim/mixed/kernel_amd64.s
//go:generate go run -C ../../../tools/kernelgen . -arch arm64 -o ../../internal/sim/mixed/kernel_arm64.s

// Kernel names an implementation of the inner loop. All give the same bits.
type Kernel string

// The kernels, fastest first.
const (
	AVX512   Kernel = "avx512"
	AVX2     Kernel = "avx2"
	NEON     Kernel = "neon"
	Portable Kernel = "portable"
)

// EventNanoseconds is roughly what an event with two options costs. It sizes batches and estimates, and never affects
// a result. NEON's is a guess from its count of instructions.
func (k Kernel) EventNanoseconds() float64 {
	return map[Kernel]float64{AVX512: 1, AVX2: 2, NEON: 4, Portable: 20}[k]
}

// Kernels lists the kernels that this CPU can run, fastest first.
func Kernels() []Kernel { return append(vectorKernels(), Portable) }

// ChooseKernel returns the named kernel, or the fastest for an empty name.
func ChooseKernel(name string) (Kernel, error) {
	available := Kernels()
	if name == "" {
		return available[0], nil
	}
	if !slices.Contains(available, Kernel(name)) {
		return "", fmt.Errorf("kernel %q is not one that this CPU runs: choose from %v", name, available)
	}
	return Kernel(name), nil
}

// burst is what a kernel is told of one call, and what it answers.
type burst struct {
	budget uint64 // the most steps to make, from 1, and then what is left of them
	going  uint64 // the lanes that still have time left in their slice, counted from the call's first
}

// stepsFunc makes steps in some lanes of a block. going is the lanes that have time left, and slots is for the pace.
type stepsFunc func(b *block, sigma []float32, lanes, budget uint64) (events uint32, going, slots uint64)

// edgeFunc does to all lanes what comes before or after a slice. Its result means nothing.
type edgeFunc func(b *block) uint32

// routine picks one of a kernel's functions.
type routine struct {
	pair   bool // There are just two options.
	method method
	quorum bool
}

// routines holds a kernel's assembly, by the way that it finds σ.
type routines struct {
	width                              int // the lanes that one call works on: four vectors
	begin, end                         edgeFunc
	pair, many, pairQuorum, manyQuorum byMethod
	precise                            preciseRoutines
}

// A function of the assembly takes the address of its first lane in a block's first row.
type byMethod [3]func(b unsafe.Pointer, sigma *float32, burst *burst) uint32

func (k Kernel) edges() (begin, end edgeFunc) {
	if all, ok := assembly[k]; ok {
		return all.begin, all.end
	}
	return beginSliceInGo, endSliceInGo
}

func (k Kernel) implementation(r routine) stepsFunc {
	all, ok := assembly[k]
	if !ok {
		return func(b *block, sigma []float32, lanes, budget uint64) (events uint32, going, slots uint64) {
			events, going = portable(b, sigma, lanes, uint32(budget), r.quorum)
			return events, going, uint64(events) // No lane waits for another.
		}
	}
	var functions byMethod
	switch {
	case r.pair && r.quorum:
		functions = all.pairQuorum
	case r.pair:
		functions = all.pair
	case r.quorum:
		functions = all.manyQuorum
	default:
		functions = all.many
	}
	function, call := functions[r.method], new(burst)
	return func(b *block, sigma []float32, lanes, budget uint64) (events uint32, going, slots uint64) {
		for first := 0; lanes>>first != 0; first += all.width {
			if anyOf(lanes, first, all.width) {
				call.budget = budget
				events += function(unsafe.Add(unsafe.Pointer(b), 4*first), unsafe.SliceData(sigma), call)
				going |= call.going << first
				slots += slotsOf(lanes>>first<<(Lanes-all.width), budget, call.budget)
			}
		}
		return events, going, slots
	}
}
