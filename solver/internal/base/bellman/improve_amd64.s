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
