#include "textflag.h"

// The twin of betweenInGo, four lanes at a time. SSE2 is part of every amd64 CPU, so there is nothing to detect.

// func between(values, low, high []float32) uint64
TEXT ·between(SB), NOSPLIT, $0-80
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), CX
	MOVQ low_base+24(FP), DI
	MOVQ high_base+48(FP), DX
	XORL AX, AX

four:
	MOVUPS   -16(SI)(CX*4), X0
	MOVUPS   -16(DI)(CX*4), X1
	MOVUPS   -16(DX)(CX*4), X2
	CMPPS    X0, X1, $1        // low < value
	CMPPS    X2, X0, $1        // value < high
	ANDPS    X1, X0
	MOVMSKPS X0, BX
	SHLQ     $4, AX
	ORQ      BX, AX
	SUBQ     $4, CX
	JG       four

	MOVQ AX, ret+72(FP)
	RET
