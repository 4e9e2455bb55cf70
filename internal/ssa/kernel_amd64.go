package ssa

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

func vectorKernels() (kernels []Kernel) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		kernels = append(kernels, AVX512)
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		kernels = append(kernels, AVX2)
	}
	return kernels
}

func (k Kernel) implementation(options int, table bool) sliceFunc {
	type variant struct {
		kernel      Kernel
		pair, table bool
	}
	assembly, ok := map[variant]func(*block, *float32) uint32{
		{AVX512, true, false}:  pairLinearAVX512,
		{AVX512, true, true}:   pairTableAVX512,
		{AVX512, false, false}: manyLinearAVX512,
		{AVX512, false, true}:  manyTableAVX512,
		{AVX2, true, false}:    pairLinearAVX2,
		{AVX2, true, true}:     pairTableAVX2,
		{AVX2, false, false}:   manyLinearAVX2,
		{AVX2, false, true}:    manyTableAVX2,
	}[variant{k, options == 2, table}]
	if !ok {
		return portable
	}
	return func(b *block, sigma []float32) uint32 { return assembly(b, unsafe.SliceData(sigma)) }
}

//go:noescape
func pairLinearAVX512(b *block, sigma *float32) uint32

//go:noescape
func pairTableAVX512(b *block, sigma *float32) uint32

//go:noescape
func manyLinearAVX512(b *block, sigma *float32) uint32

//go:noescape
func manyTableAVX512(b *block, sigma *float32) uint32

//go:noescape
func pairLinearAVX2(b *block, sigma *float32) uint32

//go:noescape
func pairTableAVX2(b *block, sigma *float32) uint32

//go:noescape
func manyLinearAVX2(b *block, sigma *float32) uint32

//go:noescape
func manyTableAVX2(b *block, sigma *float32) uint32
