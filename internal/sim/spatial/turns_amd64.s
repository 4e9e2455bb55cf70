#include "go_asm.h"
#include "textflag.h"

// func tallyAVX2(b *tries, start, stop int, state uint8) (sums [4]int32)
TEXT ·tallyAVX2(SB), NOSPLIT, $0-48
	MOVQ         b+0(FP), SI
	MOVQ         start+8(FP), CX
	MOVQ         stop+16(FP), DX
	MOVBLZX      state+24(FP), AX
	VMOVD        AX, X4
	VPBROADCASTD X4, Y4
	VPCMPEQD     Y8, Y8, Y8
	VPSRLD       $24, Y8, Y8 // 255
	VPXOR        Y0, Y0, Y0 // Y0 to Y3 have the results, lane by lane
	VPXOR        Y1, Y1, Y1
	VPXOR        Y2, Y2, Y2
	VPXOR        Y3, Y3, Y3

eight:
	// A comparison gives −1 where it holds. Y5 = the gain.
	VMOVDQU   tries_turns(SI)(CX*4), Y6
	VPSRLD    $const_turnShift, Y6, Y5
	VPAND     Y8, Y6, Y6
	VPCMPEQD  Y5, Y6, Y7
	VPSUBD    Y7, Y3, Y3
	VPCMPEQD  Y4, Y5, Y5
	VPCMPEQD  Y4, Y6, Y6
	VPSUBD    Y6, Y5, Y5
	VPADDD    Y5, Y0, Y0
	VMOVDQU   tries_ticks(SI)(CX*4), Y6
	VPSIGND   Y5, Y6, Y6
	VPADDD    Y6, Y1, Y1
	VPSRAD    $16, Y6, Y6
	VPADDD    Y6, Y2, Y2
	ADDQ      $const_tallyWidth, CX
	CMPQ      CX, DX
	JNE       eight

	VPHADDD      Y1, Y0, Y0
	VPHADDD      Y3, Y2, Y2
	VPHADDD      Y2, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VMOVDQU      X0, sums+32(FP)
	VZEROUPPER
	RET
