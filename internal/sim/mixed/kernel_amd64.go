package mixed

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

func vectorKernels() (kernels []Kernel) {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512BW {
		kernels = append(kernels, AVX512)
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		kernels = append(kernels, AVX2)
	}
	return kernels
}

var assembly = map[Kernel]routines{
	AVX512: {
		width:      64,
		begin:      beginSliceAVX512,
		end:        endSliceAVX512,
		pair:       byMethod{pairLinearAVX512, pairLogisticAVX512, pairTableAVX512},
		many:       byMethod{manyLinearAVX512, manyLogisticAVX512, manyTableAVX512},
		pairQuorum: byMethod{pairQuorumLinearAVX512, pairQuorumLogisticAVX512, pairQuorumTableAVX512},
		manyQuorum: byMethod{manyQuorumLinearAVX512, manyQuorumLogisticAVX512, manyQuorumTableAVX512},
		precise:    preciseRoutines{width: 32, linear: preciseLinearAVX512, table: preciseTableAVX512},
	},
	AVX2: {
		width:      32,
		begin:      beginSliceAVX2,
		end:        endSliceAVX2,
		pair:       byMethod{pairLinearAVX2, pairTableAVX2, pairTableAVX2},
		many:       byMethod{manyLinearAVX2, manyTableAVX2, manyTableAVX2},
		pairQuorum: byMethod{pairQuorumLinearAVX2, pairQuorumTableAVX2, pairQuorumTableAVX2},
		manyQuorum: byMethod{manyQuorumLinearAVX2, manyQuorumTableAVX2, manyQuorumTableAVX2},
		precise:    preciseRoutines{width: 16, linear: preciseLinearAVX2, table: preciseTableAVX2},
	},
}

func beginSliceAVX512(b *block) uint32
func endSliceAVX512(b *block) uint32
func pairLinearAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairLogisticAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairTableAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyLinearAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyLogisticAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyTableAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairQuorumLinearAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairQuorumLogisticAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairQuorumTableAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyQuorumLinearAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyQuorumLogisticAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyQuorumTableAVX512(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func preciseLinearAVX512(b unsafe.Pointer, sigma *float64) uint32
func preciseTableAVX512(b unsafe.Pointer, sigma *float64) uint32

func beginSliceAVX2(b *block) uint32
func endSliceAVX2(b *block) uint32
func pairLinearAVX2(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairTableAVX2(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyLinearAVX2(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyTableAVX2(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairQuorumLinearAVX2(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairQuorumTableAVX2(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyQuorumLinearAVX2(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyQuorumTableAVX2(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func preciseLinearAVX2(b unsafe.Pointer, sigma *float64) uint32
func preciseTableAVX2(b unsafe.Pointer, sigma *float64) uint32
