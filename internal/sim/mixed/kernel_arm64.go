package mixed

import "unsafe"

// vectorKernels has nothing to detect: Go itself needs NEON on arm64.
func vectorKernels() []Kernel { return []Kernel{NEON} }

var assembly = map[Kernel]routines{
	NEON: {
		width:      16,
		begin:      beginSliceNEON,
		end:        endSliceNEON,
		pair:       byMethod{pairLinearNEON, pairTableNEON, pairTableNEON},
		many:       byMethod{manyLinearNEON, manyTableNEON, manyTableNEON},
		pairQuorum: byMethod{pairQuorumLinearNEON, pairQuorumTableNEON, pairQuorumTableNEON},
		manyQuorum: byMethod{manyQuorumLinearNEON, manyQuorumTableNEON, manyQuorumTableNEON},
	},
}

func beginSliceNEON(b *block) uint32
func endSliceNEON(b *block) uint32
func pairLinearNEON(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairTableNEON(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyLinearNEON(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyTableNEON(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairQuorumLinearNEON(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func pairQuorumTableNEON(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyQuorumLinearNEON(b unsafe.Pointer, sigma *float32, burst *burst) uint32
func manyQuorumTableNEON(b unsafe.Pointer, sigma *float32, burst *burst) uint32
