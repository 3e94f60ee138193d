//go:build !purego

#include "textflag.h"

#define PAIR(offset, a, b) \
	MOVUPD offset(SI)(AX*8), a \
	MOVUPD offset(DI)(AX*8), b \
	MULPD  X0, a               \
	ADDPD  b, a                \
	MOVUPD a, offset(DI)(AX*8)

// func addScaledBlocks(to, from []float64, factor float64) (done int)
TEXT ·addScaledBlocks(SB), NOSPLIT, $0-64
	MOVQ     to_base+0(FP), DI
	MOVQ     from_base+24(FP), SI
	MOVQ     from_len+32(FP), CX
	MOVSD    factor+48(FP), X0
	UNPCKLPD X0, X0
	XORQ     AX, AX
	ANDQ     $-8, CX
	MOVQ     CX, done+56(FP)
	JZ       end

block:
	PAIR(0, X1, X2)
	PAIR(16, X3, X4)
	PAIR(32, X5, X6)
	PAIR(48, X7, X8)
	ADDQ $8, AX
	CMPQ AX, CX
	JB   block

end:
	RET
