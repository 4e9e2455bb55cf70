package ssa

import (
	"fmt"
	"slices"
)

//go:generate sh -c "go run -C ../../tools/kernelgen . > kernel_amd64.tmp && mv kernel_amd64.tmp kernel_amd64.s"

// Kernel names an implementation of the inner loop. All give the same bits.
type Kernel string

// The kernels, fastest first.
const (
	AVX512   Kernel = "avx512"
	AVX2     Kernel = "avx2"
	Portable Kernel = "portable"
)

// EventNanoseconds is roughly what an event with two options costs. It sizes
// batches and estimates, and never affects a result.
func (k Kernel) EventNanoseconds() float64 {
	return map[Kernel]float64{AVX512: 1, AVX2: 2, Portable: 20}[k]
}

// sliceFunc takes a block through one slice of time and returns the number of events.
type sliceFunc func(b *block, sigma []float32) uint32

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
