#include "go_asm.h"
#include "textflag.h"

// func chooseLooks(looks []look, first, others []int32, choices random.Burst)
//
// MULQ x is random.Split(AX, x): it leaves the index in DX and the rest in AX.
TEXT ·chooseLooks(SB), NOSPLIT, $0-80
	MOVQ  looks_base+0(FP), SI
	MOVQ  looks_len+8(FP), CX
	MOVQ  first_base+24(FP), R8
	MOVQ  first_len+32(FP), R9
	DECQ  R9                       // the number of agents
	MOVQ  others_base+48(FP), R10
	MOVQ  choices+72(FP), R11
	MOVQ  $0xa0761d6478bd642f, R12 // the step and the mask of random.Burst
	MOVQ  $0xe7037ed1a0b428db, R13
	TESTQ CX, CX
	JZ    done

look:
	// AX = the next number of the burst.
	MOVQ R11, AX
	XORQ R13, AX
	MULQ R11
	XORQ DX, AX
	ADDQ R12, R11
	MOVB AX, look_part(SI)

	// The agent, and BX = where its DI neighbours begin.
	MULQ R9
	MOVL DX, look_agent(SI)
	MOVL (R8)(DX*4), BX
	MOVL 4(R8)(DX*4), DI
	SUBL BX, DI
	JZ   isolated
	MULQ DI
	ADDQ BX, DX
	MOVL (R10)(DX*4), DI

chosen:
	MOVL DI, look_neighbour(SI)
	ADDQ $look__size, SI
	DECQ CX
	JNZ  look

done:
	RET

isolated:
	MOVL $const_noNeighbour, DI
	JMP  chosen

// func copyQuickly(looks []look, states []uint8, outcomes *[meetings][256]uint8) int
TEXT ·copyQuickly(SB), NOSPLIT, $0-64
	MOVQ  looks_base+0(FP), SI
	MOVQ  looks_len+8(FP), CX // the tries that are left
	MOVQ  states_base+24(FP), R8
	MOVQ  outcomes+48(FP), R9
	TESTQ CX, CX
	JZ    done

try:
	MOVL    look_neighbour(SI), AX
	CMPL    AX, $const_noNeighbour
	JEQ     isolated
	MOVBLZX (R8)(AX*1), AX

heard:
	// DI = the agent, BX = its half of a meeting, and AX = the meeting.
	MOVL    look_agent(SI), DI
	MOVBLZX (R8)(DI*1), BX
	SHLL    $4, BX
	ORL     BX, AX

	// DX = its new state.
	MOVBLZX look_part(SI), DX
	ADDQ    R9, DX
	SHLL    $8, AX
	MOVBLZX (DX)(AX*1), DX
	CMPL    DX, $const_undecided
	JEQ     undecided
	MOVB    DX, (R8)(DI*1)
	ORL     DX, BX
	MOVB    BX, look_turn(SI)
	ADDQ    $look__size, SI
	DECQ    CX
	JNZ     try

done:
	MOVQ looks_len+8(FP), AX
	SUBQ CX, AX
	MOVQ AX, ret+56(FP)
	RET

undecided:
	MOVB AH, look_turn(SI)
	JMP  done

isolated:
	MOVL $const_nobody, AX
	JMP  heard
