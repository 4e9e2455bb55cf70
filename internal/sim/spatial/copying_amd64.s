#include "go_asm.h"
#include "textflag.h"

// The constants of random.Burst.
DATA burstStep<>(SB)/8, $0xa0761d6478bd642f
GLOBL burstStep<>(SB), RODATA|NOPTR, $8
DATA burstMask<>(SB)/8, $0xe7037ed1a0b428db
GLOBL burstMask<>(SB), RODATA|NOPTR, $8

// func copyStates(w *copyingWork, choices random.Burst, tries int) (changes int)
//
// MULQ x is random.Split(AX, x): it leaves the index in DX and the rest in AX.
TEXT ·copyStates(SB), NOSPLIT, $0-32
	MOVQ w+0(FP), SI
	MOVQ choices+8(FP), R12
	MOVQ copyingWork_states(SI), R8
	MOVQ copyingWork_first(SI), R9
	MOVQ copyingWork_others(SI), R10
	MOVQ copyingWork_outcomes(SI), R11
	LEAQ copyingWork_made(SI), R13 // the next change
	XORL CX, CX                    // the try
	JMP  more

try:
	// AX = the next number of the burst.
	MOVQ burstMask<>(SB), DX
	MOVQ R12, AX
	XORQ R12, DX
	MULQ DX
	XORQ DX, AX
	ADDQ burstStep<>(SB), R12

	// DI = the agent, and R14 = the state that it hears.
	MULQ    (copyingWork_states+8)(SI)
	MOVQ    DX, DI
	MOVL    (R9)(DI*4), BX
	MOVL    4(R9)(DI*4), DX
	SUBL    BX, DX
	JZ      isolated
	MULQ    DX
	ADDQ    BX, DX
	MOVL    (R10)(DX*4), DX
	MOVBLZX (R8)(DX*1), R14

heard:
	// BX = its state, and R15 = the offset of an entry of the alias table.
	MOVBLZX (R8)(DI*1), BX
	MULQ    copyingWork_entries(SI)
	MOVQ    copyingWork_kinds(SI), R15
	IMULQ   BX, R15
	ADDQ    R14, R15
	IMULQ   copyingWork_entries(SI), R15
	ADDQ    DX, R15
	SHLQ    $4, R15

	// AX = its new state: the second outcome, or the one before it if the rest is below the threshold.
	CMPQ    AX, alias_threshold(R11)(R15*1)
	SBBQ    $0, R15
	MOVBLZX (alias_outcome+1)(R11)(R15*1), AX
	MOVB    AX, (R8)(DI*1)

	// Write the change, and keep it only if it is one.
	MOVL    DI, madeChange_agent(R13)
	MOVB    BX, madeChange_from(R13)
	MOVB    AX, madeChange_to(R13)
	MOVB    CX, madeChange_try(R13)
	LEAQ    madeChange__size(R13), DX
	CMPL    AX, BX
	CMOVQNE DX, R13
	INCQ    CX

more:
	CMPQ CX, tries+16(FP)
	JLT  try
	LEAQ copyingWork_made(SI), DX
	SUBQ DX, R13
	SHRQ $3, R13
	MOVQ R13, changes+24(FP)
	RET

isolated:
	MOVQ copyingWork_kinds(SI), R14
	DECQ R14
	JMP  heard
