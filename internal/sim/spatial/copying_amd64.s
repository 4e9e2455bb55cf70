#include "go_asm.h"
#include "textflag.h"

// TRIES makes CX count from try − end up to 0. It then indexes the kernel's arrays of four bytes a try from SI, and
// those of eight from R11. R12 is the kernel.
#define TRIES \
	MOVQ k+0(FP), R12      \
	MOVQ try+8(FP), CX     \
	MOVQ end+16(FP), AX    \
	LEAQ (R12)(AX*4), SI   \
	LEAQ (R12)(AX*8), R11  \
	SUBQ AX, CX

#define CHOICE    (copying_next+tries_choices)(R11)(CX*8)
#define AGENT     (copying_next+tries_agents)(SI)(CX*4)
#define TURN      (copying_next+tries_turns)(SI)(CX*4)
#define NEIGHBOUR copying_neighbours(SI)(CX*4)

// func chooseLooks(k *copying, try, end int, first, others []int32)
//
// MULQ x is random.Split(AX, x): it leaves the index in DX and the rest in AX.
TEXT ·chooseLooks(SB), NOSPLIT, $0-72
	TRIES
	MOVQ    first_base+24(FP), R8
	MOVQ    first_len+32(FP), R9
	DECQ    R9                      // the number of agents
	MOVQ    others_base+48(FP), R10
	PCALIGN $64

look:
	// The agent, and BX = where its DI neighbours begin.
	MOVQ CHOICE, AX
	MULQ R9
	MOVL DX, AGENT
	MOVL (R8)(DX*4), BX
	MOVL 4(R8)(DX*4), DI
	SUBL BX, DI
	JZ   isolated
	MULQ DI
	ADDQ BX, DX
	MOVL (R10)(DX*4), DI

chosen:
	MOVL DI, NEIGHBOUR
	ADDQ $1, CX
	JNZ  look
	RET

isolated:
	MOVL R9, DI
	JMP  chosen

// func copyQuickly(k *copying, try, end int) int
TEXT ·copyQuickly(SB), NOSPLIT, $0-32
	TRIES
	MOVQ    copying_heard(R12), R8
	PCALIGN $64

try:
	// DI = the agent, and BX = its old state, placed for a turn. That is also its place in AX, an index of the outcomes.
	MOVL    NEIGHBOUR, AX
	MOVBLZX (R8)(AX*1), AX
	MOVL    AGENT, DI
	MOVBLZX (R8)(DI*1), BX
	SHLL    $const_turnShift, BX
	SHLL    $8, AX
	MOVB    CHOICE, AX
	ORL     BX, AX

	// DX = its new state.
	MOVBLZX copying_outcomes(R12)(AX*1), DX
	CMPB    DX, $const_undecided
	JEQ     done
	MOVB    DX, (R8)(DI*1)
	ORL     DX, BX
	MOVL    BX, TURN
	ADDQ    $1, CX
	JNZ     try

done:
	ADDQ end+16(FP), CX
	MOVQ CX, ret+24(FP)
	RET
