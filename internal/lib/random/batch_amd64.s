#include "go_asm.h"
#include "textflag.h"

// The twins of these functions in batch.go define what they do.

// ROTATE turns each of four numbers left, and overwrites a spare register.
#define ROTATE(bits, numbers, spare) \
	VPSLLQ $bits, numbers, spare        \
	VPSRLQ $(64-bits), numbers, numbers \
	VPOR   spare, numbers, numbers

// EIGHT puts eight copies of a constant into a register.
#define EIGHT(constant, x, y) \
	MOVL         $constant, AX \
	VMOVD        AX, x         \
	VPBROADCASTD x, y

// func fillAVX2(b *Batches, numbers []uint64)
TEXT ·fillAVX2(SB), NOSPLIT, $0-32
	MOVQ    b+0(FP), SI
	MOVQ    numbers_base+8(FP), DI
	MOVQ    numbers_len+16(FP), CX
	VMOVDQU Batches_s0(SI), Y0
	VMOVDQU Batches_s1(SI), Y1
	VMOVDQU Batches_s2(SI), Y2
	VMOVDQU Batches_s3(SI), Y3

four:
	VPADDQ  Y0, Y3, Y4
	ROTATE(23, Y4, Y5)
	VPADDQ  Y0, Y4, Y4
	VMOVDQU Y4, (DI)
	VPSLLQ  $17, Y1, Y4
	VPXOR   Y0, Y2, Y2
	VPXOR   Y1, Y3, Y3
	VPXOR   Y3, Y0, Y0
	VPXOR   Y2, Y1, Y1
	VPXOR   Y4, Y2, Y2
	ROTATE(45, Y3, Y5)
	ADDQ    $32, DI
	SUBQ    $4, CX
	JNZ     four

	VMOVDQU Y0, Batches_s0(SI)
	VMOVDQU Y1, Batches_s1(SI)
	VMOVDQU Y2, Batches_s2(SI)
	VMOVDQU Y3, Batches_s3(SI)
	VZEROUPPER
	RET

// func addUpWaitsAVX2(numbers *[BatchSize / 2]uint64, ticks *[BatchSize]int32)
//
// One loop would be a chain of 70 cycles, of which the CPU can overlap too few. So there are three, each of which
// leaves its results in memory for the next.
TEXT ·addUpWaitsAVX2(SB), 0, $1024-16
	MOVQ         numbers+0(FP), SI
	MOVQ         ticks+8(FP), DI
	EIGHT(1, X4, Y4)
	EIGHT(const_rootHalf, X5, Y5)
	EIGHT(0x7fffff, X6, Y6)
	EIGHT(31, X7, Y7)
	VCVTDQ2PS    Y4, Y8
	VBROADCASTSS ·logTerms+0(SB), Y9
	VBROADCASTSS ·logTerms+4(SB), Y10
	VBROADCASTSS ·logTerms+8(SB), Y11
	VBROADCASTSS ·logTerms+12(SB), Y12
	VBROADCASTSS ·logTerms+16(SB), Y13
	XORL         CX, CX

	// k·ln 2 goes to the stack, and s to the ticks.
split:
	VMOVDQU   (SI)(CX*4), Y0
	VPSRLD    $1, Y0, Y0
	VPOR      Y4, Y0, Y0
	VCVTDQ2PS Y0, Y0
	VPSUBD    Y5, Y0, Y0
	VPSRLD    $23, Y0, Y1
	VPSUBD    Y1, Y7, Y1
	VCVTDQ2PS Y1, Y1
	VMULPS    Y9, Y1, Y1
	VMOVUPS   Y1, (SP)(CX*4)
	VPAND     Y6, Y0, Y0
	VPADDD    Y5, Y0, Y0
	VSUBPS    Y0, Y8, Y1
	VADDPS    Y0, Y8, Y0
	VDIVPS    Y0, Y1, Y0
	VMOVUPS   Y0, (DI)(CX*4)
	ADDL      $8, CX
	CMPL      CX, $const_BatchSize
	JNE       split
	XORL      CX, CX

series:
	VMOVUPS   (DI)(CX*4), Y0
	VMULPS    Y0, Y0, Y1
	VMULPS    Y1, Y13, Y2
	VADDPS    Y12, Y2, Y2
	VMULPS    Y1, Y2, Y2
	VADDPS    Y11, Y2, Y2
	VMULPS    Y1, Y2, Y2
	VADDPS    Y10, Y2, Y2
	VMULPS    Y0, Y2, Y2
	VADDPS    (SP)(CX*4), Y2, Y2
	VCVTPS2DQ Y2, Y2
	VMOVDQU   Y2, (DI)(CX*4)
	ADDL      $8, CX
	CMPL      CX, $const_BatchSize
	JNE       series
	XORL      CX, CX
	VPXOR     Y3, Y3, Y3 // the time so far, eight times

	// Running sums within each half, to which come the time so far and, in the upper half, the lower one's total.
sums:
	VMOVDQU    (DI)(CX*4), Y0
	VPSLLDQ    $4, Y0, Y1
	VPADDD     Y1, Y0, Y0
	VPSLLDQ    $8, Y0, Y1
	VPADDD     Y1, Y0, Y0
	VPSHUFD    $0xff, Y0, Y1
	VPERM2I128 $0x01, Y1, Y1, Y2
	VPADDD     Y3, Y2, Y2
	VPBLENDD   $0xf0, Y2, Y3, Y3
	VPADDD     Y3, Y0, Y0
	VMOVDQU    Y0, (DI)(CX*4)
	VPADDD     Y1, Y2, Y3
	ADDL       $8, CX
	CMPL       CX, $const_BatchSize
	JNE        sums
	VZEROUPPER
	RET
