#include "go_asm.h"
#include "textflag.h"

// func sift(s *sieve, blocks []block, wanted uint64) (near, unsure uint64)
TEXT ·sift(SB), NOSPLIT, $0-56
	CMPB         ·hasAVX2(SB), $0
	JEQ          inGo
	MOVQ         s+0(FP), AX
	MOVQ         blocks_base+8(FP), DI
	MOVQ         blocks_len+16(FP), SI
	IMUL3Q       $block__size, SI, SI
	VPBROADCASTW sieve_x(AX), Y4
	VPBROADCASTW sieve_y(AX), Y5
	VPBROADCASTW sieve_now(AX), Y6
	VPBROADCASTW sieve_inner(AX), Y7
	VPBROADCASTW sieve_outer(AX), Y8
	VPBROADCASTD sieve_shift(AX), Y9
	VPCMPEQW     Y10, Y10, Y10
	VPSUBW       Y10, Y6, Y10 // the next tick
	XORL         R8, R8
	XORL         R9, R9
	ADDQ         DI, SI

block:
	// Y0 and Y1 = the differences of the coordinates, from the last block to the first.
	SUBQ      $block__size, SI
	VPMULHRSW block_driftX(SI), Y6, Y0
	VPMULHRSW block_driftY(SI), Y6, Y1
	VPADDW    block_x(SI), Y0, Y0
	VPADDW    block_y(SI), Y1, Y1
	VPSUBW    Y4, Y0, Y0
	VPSUBW    Y5, Y1, Y1

	// Y0 = the squared distances, or the highest number if they do not fit.
	VPUNPCKHWD Y1, Y0, Y2
	VPUNPCKLWD Y1, Y0, Y0
	VPMADDWD   Y2, Y2, Y2
	VPMADDWD   Y0, Y0, Y0
	VPSRLVD    Y9, Y2, Y2
	VPSRLVD    Y9, Y0, Y0
	VPACKSSDW  Y2, Y0, Y0

	// A track whose leg may have ended is taken to be at inner, which is neither near nor far.
	VPCMPGTW  block_until(SI), Y10, Y2
	VPBLENDVB Y2, Y7, Y0, Y0

	// The low half of AX = those below inner, and the high half those below outer.
	VPCMPGTW  Y0, Y7, Y1
	VPCMPGTW  Y0, Y8, Y0
	VPACKSSWB Y0, Y1, Y0
	VPERMQ    $0xd8, Y0, Y0
	VPMOVMSKB Y0, AX
	SHLQ      $16, R8
	MOVW      AX, R8
	SHRL      $16, AX
	SHLQ      $16, R9
	ORQ       AX, R9
	CMPQ      SI, DI
	JNE       block

	VZEROUPPER
	XORQ R8, R9
	ANDQ wanted+32(FP), R8
	ANDQ wanted+32(FP), R9
	MOVQ R8, near+40(FP)
	MOVQ R9, unsure+48(FP)
	RET

inGo:
	JMP ·siftInGo(SB)
