//go:build !purego

#include "textflag.h"

// It takes four items at a time, in order, as the prefetcher expects.
TEXT ·costlyAVX2(SB), NOSPLIT, $0-48
	MOVQ         block+0(FP), SI
	MOVQ         bestProfit+8(FP), AX
	MOVQ         bestWeight+16(FP), BX
	MOVQ         most+24(FP), CX
	VMOVQ        AX, X0
	VMOVQ        BX, X1
	VMOVQ        CX, X2
	VPBROADCASTQ X0, Y0
	VPBROADCASTQ X1, Y1
	VPBROADCASTQ X2, Y2
	VPCMPEQQ     Y3, Y3, Y3 // -1
	VPXOR        Y4, Y4, Y4 // the bits of the weights less 1
	VPXOR        Y5, Y5, Y5 // the bits of the profits
	XORL         AX, AX
	XORL         CX, CX

loop:
	VMOVDQU     (SI)(CX*1), X6
	VMOVDQU     16(SI)(CX*1), X7
	VINSERTI128 $1, 32(SI)(CX*1), Y6, Y6
	VINSERTI128 $1, 48(SI)(CX*1), Y7, Y7
	PREFETCHT0  2048(SI)(CX*1)
	VPUNPCKLQDQ Y7, Y6, Y8 // weights
	VPUNPCKHQDQ Y7, Y6, Y9 // profits
	VPADDQ      Y3, Y8, Y6
	VPOR        Y6, Y4, Y4
	VPOR        Y9, Y5, Y5
	VPMULUDQ    Y0, Y8, Y8
	VPMULUDQ    Y1, Y9, Y9
	VPSUBQ      Y9, Y8, Y8
	VPCMPGTQ    Y2, Y8, Y8
	VMOVMSKPD   Y8, BX
	ORQ         BX, AX
	RORQ        $4, AX
	ADDQ        $64, CX
	CMPQ        CX, $1024
	JLT         loop

	VPUNPCKLQDQ  Y5, Y4, Y6
	VPUNPCKHQDQ  Y5, Y4, Y7
	VPOR         Y7, Y6, Y6
	VEXTRACTI128 $1, Y6, X7
	VPOR         X7, X6, X6
	MOVQ         seen+32(FP), DI
	VMOVDQU      X6, (DI)
	VZEROUPPER
	MOVQ         AX, ret+40(FP)
	RET
