//go:build !purego

#include "textflag.h"

TEXT ·detectAVX2(SB), NOSPLIT, $0-1
	MOVB $0, ret+0(FP)
	MOVL $1, AX
	CPUID
	NOTL CX
	TESTL $(1<<27|1<<28), CX // XGETBV and AVX, which imply that leaf 7 exists
	JNZ  done
	XORL CX, CX
	XGETBV
	NOTL AX
	TESTL $6, AX // the system saves the registers
	JNZ  done
	MOVL $7, AX
	XORL CX, CX
	CPUID
	BTL  $5, BX
	SETCS ret+0(FP)

done:
	RET
