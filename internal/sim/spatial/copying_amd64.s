#include "go_asm.h"
#include "textflag.h"

// func chooseLooks(k *copying, try, end int, first, others []int32)
//
// MULQ x is random.Split(AX, x): it leaves the index in DX and the rest in AX.
TEXT ·chooseLooks(SB), NOSPLIT, $0-72
	MOVQ    k+0(FP), SI
	MOVQ    try+8(FP), CX
	MOVQ    end+16(FP), R12
	MOVQ    first_base+24(FP), R8
	MOVQ    first_len+32(FP), R9
	DECQ    R9                      // the number of agents
	MOVQ    others_base+48(FP), R10
	PCALIGN $64

look:
	// The agent, and BX = where its DI neighbours begin.
	MOVQ (copying_next+tries_choices)(SI)(CX*8), AX
	MULQ R9
	MOVL DX, (copying_next+tries_agents)(SI)(CX*4)
	MOVL (R8)(DX*4), BX
	MOVL 4(R8)(DX*4), DI
	SUBL BX, DI
	JZ   isolated
	MULQ DI
	ADDQ BX, DX
	MOVL (R10)(DX*4), DI

chosen:
	MOVL DI, copying_neighbours(SI)(CX*4)
	INCQ CX
	CMPQ CX, R12
	JNE  look
	RET

isolated:
	MOVL $const_noNeighbour, DI
	JMP  chosen

// func copyQuickly(k *copying, try, end int, states []uint8) int
TEXT ·copyQuickly(SB), NOSPLIT, $0-56
	MOVQ    k+0(FP), SI
	MOVQ    try+8(FP), CX
	MOVQ    end+16(FP), R12
	MOVQ    states_base+24(FP), R8
	PCALIGN $64

try:
	MOVL    copying_neighbours(SI)(CX*4), AX
	CMPL    AX, $const_noNeighbour
	JEQ     isolated
	MOVBLZX (R8)(AX*1), AX

heard:
	// DI = the agent, and BX = its old state, placed for a turn. That is also its place in an index of the outcomes.
	MOVL    (copying_next+tries_agents)(SI)(CX*4), DI
	MOVBLZX (R8)(DI*1), BX
	SHLL    $const_turnShift, BX
	SHLL    $8, AX
	MOVB    (copying_next+tries_choices)(SI)(CX*8), AX
	ORL     BX, AX

	// DX = its new state.
	MOVBLZX copying_outcomes(SI)(AX*1), DX
	CMPB    DX, $const_undecided
	JEQ     done
	MOVB    DX, (R8)(DI*1)
	ORL     DX, BX
	MOVL    BX, (copying_next+tries_turns)(SI)(CX*4)
	INCQ    CX
	CMPQ    CX, R12
	JNE     try

done:
	MOVQ CX, ret+48(FP)
	RET

isolated:
	MOVL $const_nobody, AX
	JMP  heard
