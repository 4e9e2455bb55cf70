package ssa

// vectorKernels has nothing to detect: Go itself needs NEON on arm64.
func vectorKernels() []Kernel { return []Kernel{NEON} }

var assembly = map[Kernel]routines{
	NEON: {
		pair:       byMethod{pairLinearNEON, pairTableNEON, pairTableNEON},
		many:       byMethod{manyLinearNEON, manyTableNEON, manyTableNEON},
		pairQuorum: byMethod{pairQuorumLinearNEON, pairQuorumTableNEON, pairQuorumTableNEON},
		manyQuorum: byMethod{manyQuorumLinearNEON, manyQuorumTableNEON, manyQuorumTableNEON},
	},
}

func pairLinearNEON(b *block, sigma *float32) uint32
func pairTableNEON(b *block, sigma *float32) uint32
func manyLinearNEON(b *block, sigma *float32) uint32
func manyTableNEON(b *block, sigma *float32) uint32
func pairQuorumLinearNEON(b *block, sigma *float32) uint32
func pairQuorumTableNEON(b *block, sigma *float32) uint32
func manyQuorumLinearNEON(b *block, sigma *float32) uint32
func manyQuorumTableNEON(b *block, sigma *float32) uint32
