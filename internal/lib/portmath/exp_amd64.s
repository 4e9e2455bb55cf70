#include "go_asm.h"
#include "textflag.h"

// Four vectors go through the series side by side, since each term waits for the one before it.
#define EACH(step) step(0, Y0, Y4, Y8); step(32, Y1, Y5, Y9); step(64, Y2, Y6, Y10); step(96, Y3, Y7, Y11)

#define CONSTANT(name) VBROADCASTSD name(DX), Y12

// Each step has the place of a vector, and its registers for r, k and the sum. Y15 keeps where all have been plain.
#define LOAD(at, r, k, sum)      VMOVUPD at(SI), r; VANDNPD r, Y14, sum; VCMPPD $0x12, Y12, sum, sum; VANDPD sum, Y15, Y15
#define DIVIDE(at, r, k, sum)    VDIVPD Y12, r, k
#define ROUND(at, r, k, sum)     VANDPD k, Y14, sum; VORPD Y12, sum, sum; VADDPD sum, k, k; VROUNDPD $3, k, k
#define REDUCE(at, r, k, sum)    VMULPD Y12, k, sum; VSUBPD sum, r, r
#define FIRST(at, r, k, sum)     VMOVAPD Y12, sum
#define TERM(at, r, k, sum)      VMULPD r, sum, sum; VADDPD Y12, sum, sum
#define SCALE(at, r, k, sum)     VADDPD Y12, k, k; VPSLLQ $52, k, k; VPADDQ k, sum, sum; VMOVUPD sum, at(DI)

// func expAVX2(to, x *float64, count int, c *expConstants) (allPlain bool)
TEXT ·expAVX2(SB), NOSPLIT, $0-33
	MOVQ         to+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         count+16(FP), CX
	MOVQ         c+24(FP), DX
	VBROADCASTSD expConstants_sign(DX), Y14
	VPCMPEQQ     Y15, Y15, Y15

sixteen:
	CONSTANT(expConstants_plain);     EACH(LOAD)
	CONSTANT(expConstants_ln2);       EACH(DIVIDE)
	CONSTANT(expConstants_belowHalf); EACH(ROUND)
	CONSTANT(expConstants_high);      EACH(REDUCE)
	CONSTANT(expConstants_low);       EACH(REDUCE)
	CONSTANT(expConstants_series);    EACH(FIRST)
	MOVQ $1, AX

term:
	VBROADCASTSD expConstants_series(DX)(AX*8), Y12
	EACH(TERM)
	INCQ AX
	CMPQ AX, $14
	JLT  term

	CONSTANT(expConstants_toInteger); EACH(SCALE)
	ADDQ $128, SI
	ADDQ $128, DI
	SUBQ $16, CX
	JGT  sixteen

	VMOVMSKPD Y15, AX
	CMPL      AX, $15
	SETEQ     allPlain+32(FP)
	VZEROUPPER
	RET
