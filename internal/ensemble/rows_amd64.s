#include "textflag.h"

// The twins of the functions in rows.go, four lanes at a time. SSE2 is part of every amd64 CPU, so there is nothing
// to detect.

// func rank(first, second, values *sim.Row)
TEXT ·rank(SB), NOSPLIT, $0-24
	MOVQ first+0(FP), DI
	MOVQ second+8(FP), DX
	MOVQ values+16(FP), SI
	MOVQ $240, CX

four:
	MOVUPS (DI)(CX*1), X0
	MOVUPS (DX)(CX*1), X1
	MOVUPS (SI)(CX*1), X2
	MOVAPS X0, X3
	MINPS  X2, X3
	MAXPS  X3, X1
	MAXPS  X2, X0
	MOVUPS X0, (DI)(CX*1)
	MOVUPS X1, (DX)(CX*1)
	SUBQ   $16, CX
	JGE    four
	RET

// func raiseMargin(margin, values, rivals *sim.Row)
TEXT ·raiseMargin(SB), NOSPLIT, $0-24
	MOVQ margin+0(FP), DI
	MOVQ values+8(FP), SI
	MOVQ rivals+16(FP), DX
	MOVQ $240, CX

four:
	MOVUPS (DI)(CX*1), X0
	MOVUPS (SI)(CX*1), X1
	MOVUPS (DX)(CX*1), X2
	SUBPS  X2, X1
	MAXPS  X1, X0
	MOVUPS X0, (DI)(CX*1)
	SUBQ   $16, CX
	JGE    four
	RET
