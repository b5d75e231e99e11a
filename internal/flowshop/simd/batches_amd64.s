//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each routine does what its portable version in batches.go does, eight lanes at a
// time. None touches a part of a vector that lies past the count.

// func finishAVX2(end, a, b, noise *float32, count int, mean, spread float32)
TEXT ·finishAVX2(SB), NOSPLIT, $0-48
	MOVQ         end+0(FP), DI
	MOVQ         a+8(FP), SI
	MOVQ         b+16(FP), DX
	MOVQ         noise+24(FP), BX
	MOVQ         count+32(FP), CX
	VBROADCASTSS mean+40(FP), Y0
	VBROADCASTSS spread+44(FP), Y1
	ANDQ         $-8, CX
	XORQ         AX, AX
	JMP          test

vector:
	VMULPS  (BX)(AX*4), Y1, Y2
	VADDPS  Y0, Y2, Y2         // duration
	VMOVUPS (SI)(AX*4), Y3
	VMAXPS  (DX)(AX*4), Y3, Y3 // start
	VADDPS  Y2, Y3, Y3
	VMOVUPS Y3, (DI)(AX*4)
	ADDQ    $8, AX

test:
	CMPQ AX, CX
	JLT  vector
	VZEROUPPER
	RET

// func longestAVX2(path, other, head, tail *float32, count int)
TEXT ·longestAVX2(SB), NOSPLIT, $0-40
	MOVQ path+0(FP), DI
	MOVQ other+8(FP), SI
	MOVQ head+16(FP), DX
	MOVQ tail+24(FP), BX
	MOVQ count+32(FP), CX
	ANDQ $-8, CX
	XORQ AX, AX
	JMP  test

vector:
	VMOVUPS (DX)(AX*4), Y0
	VADDPS  (BX)(AX*4), Y0, Y0
	VMAXPS  (SI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX

test:
	CMPQ AX, CX
	JLT  vector
	VZEROUPPER
	RET

// func sumLongestAVX2(sums *[Width]float32, other, rest, noise *float32, count int, mean, spread, level float32)
TEXT ·sumLongestAVX2(SB), NOSPLIT, $0-52
	MOVQ         sums+0(FP), DI
	MOVQ         other+8(FP), SI
	MOVQ         rest+16(FP), DX
	MOVQ         noise+24(FP), BX
	MOVQ         count+32(FP), CX
	VBROADCASTSS mean+40(FP), Y0
	VBROADCASTSS spread+44(FP), Y1
	VBROADCASTSS level+48(FP), Y2
	VMOVUPS      (DI), Y4
	ANDQ         $-8, CX
	XORQ         AX, AX
	JMP          test

vector:
	VMULPS (BX)(AX*4), Y1, Y3
	VADDPS Y0, Y3, Y3         // duration
	VADDPS (DX)(AX*4), Y3, Y3
	VMAXPS (SI)(AX*4), Y3, Y3
	VSUBPS Y2, Y3, Y3
	VADDPS Y3, Y4, Y4
	ADDQ   $8, AX

test:
	CMPQ    AX, CX
	JLT     vector
	VMOVUPS Y4, (DI)
	VZEROUPPER
	RET

// func appendAVX2(bound *int32, idle *float32, jobs int, times *int32, machines *Side, count int)
TEXT ·appendAVX2(SB), NOSPLIT, $0-48
	MOVQ     bound+0(FP), DI
	MOVQ     idle+8(FP), SI
	MOVQ     jobs+16(FP), CX
	MOVQ     times+24(FP), BX
	VPCMPEQD Y7, Y7, Y7
	VPSRLD   $31, Y7, Y7 // ones
	ANDQ     $-8, CX
	XORQ     AX, AX
	JMP      test

vector:
	MOVQ  machines+32(FP), DX
	MOVQ  count+40(FP), R8
	VPXOR Y0, Y0, Y0 // end
	VPXOR Y1, Y1, Y1 // longest
	VPXOR Y2, Y2, Y2 // idleSum

machine:
	VPBROADCASTD Side_Free(DX), Y3
	VPBROADCASTD Side_Idle(DX), Y4
	VPBROADCASTD Side_Rest(DX), Y5
	VPMAXSD      Y3, Y0, Y6 // start
	VPADDD       (BX), Y6, Y0
	VPADDD       Y6, Y5, Y5
	VPMAXSD      Y5, Y1, Y1
	VPSUBD       Y3, Y6, Y6
	VPADDD       Y4, Y6, Y6 // idle
	VPMAXSD      Y7, Y0, Y3
	VCVTDQ2PS    Y6, Y6
	VCVTDQ2PS    Y3, Y3
	VDIVPS       Y3, Y6, Y6
	VADDPS       Y6, Y2, Y2
	ADDQ         $32, BX
	ADDQ         $Side__size, DX
	DECQ         R8
	JNZ          machine

	VMOVDQU Y1, (DI)(AX*4)
	VMOVUPS Y2, (SI)(AX*4)
	ADDQ    $8, AX

test:
	CMPQ AX, CX
	JLT  vector
	VZEROUPPER
	RET
