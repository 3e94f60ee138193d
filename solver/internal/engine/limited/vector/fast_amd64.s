//go:build !purego

#include "textflag.h"

TEXT ·improve32(SB), NOSPLIT, $0-41
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ marks+16(FP), DX
	MOVQ eights+24(FP), CX
	MOVQ cost+32(FP), AX
	VMOVQ AX, X0
	VPBROADCASTD X0, Y0
	XORL BX, BX

loop:
	VMOVDQU   (SI), Y1
	VMOVDQU   (DI), Y2
	VPSUBD    Y0, Y1, Y1
	VPCMPGTD  Y2, Y1, Y3
	VPMAXSD   Y2, Y1, Y1
	VMOVDQU   Y1, (DI)
	VMOVMSKPS Y3, AX
	MOVB      AX, (DX)
	ORL       AX, BX
	ADDQ      $32, SI
	ADDQ      $32, DI
	INCQ      DX
	DECQ      CX
	JNZ       loop
	VZEROUPPER
	TESTL     BX, BX
	SETNE     ret+40(FP)
	RET

TEXT ·improve64(SB), NOSPLIT, $0-41
	MOVQ dst+0(FP), DI
	MOVQ src+8(FP), SI
	MOVQ marks+16(FP), DX
	MOVQ eights+24(FP), CX
	MOVQ cost+32(FP), AX
	VMOVQ AX, X0
	VPBROADCASTQ X0, Y0
	XORL BX, BX

loop:
	VMOVDQU   (SI), Y1
	VMOVDQU   32(SI), Y4
	VMOVDQU   (DI), Y2
	VMOVDQU   32(DI), Y5
	VPSUBQ    Y0, Y1, Y1
	VPSUBQ    Y0, Y4, Y4
	VPCMPGTQ  Y2, Y1, Y3
	VPCMPGTQ  Y5, Y4, Y6
	VBLENDVPD Y3, Y1, Y2, Y1
	VBLENDVPD Y6, Y4, Y5, Y4
	VMOVDQU   Y1, (DI)
	VMOVDQU   Y4, 32(DI)
	VMOVMSKPD Y3, AX
	VMOVMSKPD Y6, R8
	SHLL      $4, R8
	ORL       R8, AX
	MOVB      AX, (DX)
	ORL       AX, BX
	ADDQ      $64, SI
	ADDQ      $64, DI
	INCQ      DX
	DECQ      CX
	JNZ       loop
	VZEROUPPER
	TESTL     BX, BX
	SETNE     ret+40(FP)
	RET

TEXT ·max32(SB), NOSPLIT, $0-20
	MOVQ    cells+0(FP), SI
	MOVQ    sixteens+8(FP), CX
	VMOVDQU (SI), Y0
	VMOVDQU Y0, Y1

loop:
	VPMAXSD (SI), Y0, Y0
	VPMAXSD 32(SI), Y1, Y1
	ADDQ    $64, SI
	DECQ    CX
	JNZ     loop

	VPMAXSD      Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPMAXSD      X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPMAXSD      X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPMAXSD      X1, X0, X0
	VMOVD        X0, AX
	VZEROUPPER
	MOVL         AX, ret+16(FP)
	RET

// AVX2 has no maximum of 64-bit lanes.
#define MAX64(from, into, mask) VPCMPGTQ into, from, mask; VBLENDVPD mask, from, into, into

TEXT ·max64(SB), NOSPLIT, $0-24
	MOVQ    cells+0(FP), SI
	MOVQ    sixteens+8(FP), CX
	VMOVDQU (SI), Y0
	VMOVDQU Y0, Y1
	VMOVDQU Y0, Y2
	VMOVDQU Y0, Y3

loop:
	VMOVDQU (SI), Y4
	VMOVDQU 32(SI), Y5
	VMOVDQU 64(SI), Y6
	VMOVDQU 96(SI), Y7
	MAX64(Y4, Y0, Y8)
	MAX64(Y5, Y1, Y9)
	MAX64(Y6, Y2, Y10)
	MAX64(Y7, Y3, Y11)
	ADDQ    $128, SI
	DECQ    CX
	JNZ     loop

	MAX64(Y1, Y0, Y8)
	MAX64(Y3, Y2, Y9)
	MAX64(Y2, Y0, Y8)
	VEXTRACTI128 $1, Y0, X1
	MAX64(X1, X0, X8)
	VPSHUFD      $0x4e, X0, X1
	MAX64(X1, X0, X8)
	VMOVQ        X0, AX
	VZEROUPPER
	MOVQ         AX, ret+16(FP)
	RET
