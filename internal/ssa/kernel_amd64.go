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

func (k Kernel) implementation(options int, m method) sliceFunc {
	type byMethod [3]func(*block, *float32) uint32
	var pair, many byMethod
	switch k {
	case AVX512:
		pair = byMethod{pairLinearAVX512, pairLogisticAVX512, pairTableAVX512}
		many = byMethod{manyLinearAVX512, manyLogisticAVX512, manyTableAVX512}
	case AVX2:
		pair = byMethod{pairLinearAVX2, pairTableAVX2, pairTableAVX2}
		many = byMethod{manyLinearAVX2, manyTableAVX2, manyTableAVX2}
	default:
		return portable
	}
	assembly := many[m]
	if options == 2 {
		assembly = pair[m]
	}
	return func(b *block, sigma []float32) uint32 { return assembly(b, unsafe.SliceData(sigma)) }
}

//go:noescape
func pairLinearAVX512(b *block, sigma *float32) uint32

//go:noescape
func pairLogisticAVX512(b *block, sigma *float32) uint32

//go:noescape
func pairTableAVX512(b *block, sigma *float32) uint32

//go:noescape
func manyLinearAVX512(b *block, sigma *float32) uint32

//go:noescape
func manyLogisticAVX512(b *block, sigma *float32) uint32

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
