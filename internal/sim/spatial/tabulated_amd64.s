#include "go_asm.h"
#include "textflag.h"

// func actAlone(k *tabulated, try, end int, states []uint8, first, others []int32) (stop, told int)
TEXT ·actAlone(SB), NOSPLIT, $0-112
	MOVQ  k+0(FP), SI
	MOVQ  try+8(FP), CX
	MOVQ  tabulated_rows(SI), R8
	MOVQ  (tabulated_rows+8)(SI), R9 // the number of agents
	MOVQ  tabulated_width(SI), R11
	MOVQ  tabulated_sums(SI), R10
	LEAQ  -8(R10)(R11*8), R10        // the total of the first row
	MOVQ  others_base+72(FP), R12
	XORL  R13, R13                   // the hearers told
	MOVSD $1.1102230246251565e-16, X1 // 2⁻⁵³
	MULSD tabulated_bound(SI), X1
	PCALIGN $64

try:
	// DX = the agent, X0 = the level and BX = the row.
	MOVQ     (tabulated_next+tries_choices)(SI)(CX*8), AX
	MULQ     R9
	SHRQ     $11, AX
	XORPS    X0, X0
	CVTSQ2SD AX, X0
	MULSD    X1, X0
	MOVL     (R8)(DX*4), BX
	UCOMISD  (R10)(BX*8), X0
	JCS      event

next:
	INCQ CX
	CMPQ CX, end+16(FP)
	JNE  try

done:
	MOVQ CX, stop+96(FP)
	MOVQ R13, told+104(FP)
	RET

event:
	// DI = the end of the state's effects, less one for each running total that is above the level.
	MOVQ    states_base+24(FP), R14
	MOVBLZX (R14)(DX*1), DI
	INCL    DI
	IMULL   R11, DI
	LEAQ    (R10)(BX*8), BX
	MOVL    R11, AX

move:
	UCOMISD (BX), X0
	SBBL    $0, DI
	SUBQ    $8, BX
	DECL    AX
	JNZ     move

	// DI = the effect.
	IMUL3L $effect__size, DI, DI
	ADDQ   tabulated_effects(SI), DI
	CMPB   effect_hasPartners(DI), $0
	JNE    done
	MOVL   effect_turn(DI), AX
	MOVL   DX, (tabulated_next+tries_agents)(SI)(CX*4)
	MOVL   AX, (tabulated_next+tries_turns)(SI)(CX*4)
	MOVB   AX, (R14)(DX*1)
	MOVL   effect_own(DI), AX
	ADDL   AX, (R8)(DX*4)
	MOVL   effect_hearers(DI), DI

	// The hearers are those from AX to BX.
	MOVQ first_base+48(FP), R14
	MOVL (R14)(DX*4), AX
	MOVL 4(R14)(DX*4), BX
	ADDQ BX, R13
	SUBQ AX, R13
	CMPL AX, BX
	JEQ  next

hearer:
	MOVL (R12)(AX*4), DX
	ADDL DI, (R8)(DX*4)
	INCL AX
	CMPL AX, BX
	JNE  hearer
	JMP  next
