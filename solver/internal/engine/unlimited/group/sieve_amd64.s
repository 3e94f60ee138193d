//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Y8 holds four residues. This clears the lanes of Y9 whose residue is in a window.
// Of d and d + m, the one that is not negative has the lesser low half.
#define WINDOW(at) \
	VPBROADCASTQ (at+Window_Target)(DI), Y10; \
	VPBROADCASTQ (at+Window_Slack)(DI), Y12;  \
	VPSUBQ       Y8, Y10, Y10;                \
	VPADDQ       Y0, Y10, Y11;                \
	VPMINUD      Y10, Y11, Y10;               \
	VPCMPGTQ     Y12, Y10, Y10;               \
	VPAND        Y10, Y9, Y9

// This sets to a field of the rate of each lane's direction, where Y10 is backwards.
#define RATE(field, to) \
	VPBROADCASTQ (Sieve_Rates+field)(DI), to;     \
	VPBROADCASTQ (Sieve_Rates+16+field)(DI), Y14; \
	VBLENDVPD    Y10, Y14, to, to

// This multiplies the 64 bits of long by the 32 of short.
#define TIMES(short, long) \
	VPSRLQ   $32, long, Y14;    \
	VPMULUDQ short, Y14, Y14;   \
	VPSLLQ   $32, Y14, Y14;     \
	VPMULUDQ short, long, long; \
	VPADDQ   Y14, long, long

// It takes four items at a time, and follows the loop of sift.
TEXT ·siftAVX2(SB), NOSPLIT, $0-64
	MOVQ         block+0(FP), SI
	MOVQ         s+8(FP), DI
	VPBROADCASTQ modulus+16(FP), Y0
	VPBROADCASTQ bestProfit+24(FP), Y1
	VPBROADCASTQ target+32(FP), Y2
	VPBROADCASTQ turn+40(FP), Y3
	XORL         AX, AX
	XORL         CX, CX

loop:
	VMOVDQU     (SI)(CX*1), X6
	VMOVDQU     16(SI)(CX*1), X7
	VINSERTI128 $1, 32(SI)(CX*1), Y6, Y6
	VINSERTI128 $1, 48(SI)(CX*1), Y7, Y7
	VPUNPCKLQDQ Y7, Y6, Y4               // weights
	VPUNPCKHQDQ Y7, Y6, Y5               // profits
	VPMULDQ     Y1, Y4, Y6
	VPMULDQ     Y0, Y5, Y7
	VPSUBQ      Y7, Y6, Y6               // costs
	VPBROADCASTQ shift+48(FP), Y7
	VPSRLVQ     Y7, Y6, Y6
	VMOVDQA     Y3, Y8
	TIMES(Y4, Y8)
	VPSRLQ      $32, Y8, Y8
	VPMULUDQ    Y0, Y8, Y8
	VPADDQ      Y0, Y8, Y8               // for the bits that were shifted out
	VPSRLQ      $32, Y8, Y8              // residues

	VPCMPGTQ  Y2, Y8, Y10
	VPSUBQ    Y8, Y0, Y11
	VBLENDVPD Y10, Y11, Y8, Y11 // distances
	RATE(0, Y12)
	RATE(8, Y13)
	TIMES(Y13, Y6)
	TIMES(Y11, Y12)
	VPCMPGTQ  Y11, Y13, Y13
	VPADDQ    Y13, Y12, Y12
	VPCMPGTQ  Y12, Y6, Y9       // those that do not lead
	WINDOW(Sieve_Windows)
	WINDOW(Sieve_Windows+16)

	VMOVMSKPD Y9, BX
	ORQ       BX, AX
	RORQ      $4, AX
	ADDQ      $64, CX
	CMPQ      CX, $1024
	JLT       loop

	VZEROUPPER
	NOTQ AX
	MOVQ AX, ret+56(FP)
	RET
