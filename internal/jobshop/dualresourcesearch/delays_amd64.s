//go:build !purego

#include "textflag.h"

// SPREAD combines the four lanes of Y0 by OP, into all four.
#define SPREAD(OP) \
	VPERM2F128 $1, Y0, Y0, Y1; \
	OP         Y1, Y0, Y0;     \
	VPERMILPD  $5, Y0, Y1;     \
	OP         Y1, Y0, Y0

// func shiftAVX(after, before, rates []float64, repair, from, to, tolerance float64)
TEXT ·shiftAVX(SB), NOSPLIT, $0-104
	MOVQ         after_base+0(FP), DI
	MOVQ         before_base+24(FP), SI
	MOVQ         rates_base+48(FP), DX
	MOVQ         rates_len+56(FP), CX
	VBROADCASTSD repair+72(FP), Y4
	VBROADCASTSD from+80(FP), Y5
	VBROADCASTSD to+88(FP), Y6
	VBROADCASTSD tolerance+96(FP), Y7
	XORQ         AX, AX

next:
	VMULPD   (DX)(AX*8), Y5, Y0
	VMULPD   (DX)(AX*8), Y6, Y1
	VSUBPD   Y7, Y0, Y0
	VSUBPD   Y7, Y1, Y1
	VROUNDPD $10, Y0, Y0         // up
	VROUNDPD $10, Y1, Y1
	VSUBPD   Y0, Y1, Y1
	VMULPD   Y4, Y1, Y1
	VADDPD   (SI)(AX*8), Y1, Y1
	VMOVUPD  Y1, (DI)(AX*8)
	ADDQ     $4, AX
	CMPQ     AX, CX
	JLT      next
	VZEROUPPER
	RET

// func momentsAVX(delays, probabilities []float64) (mean, worst, deviation float64)
TEXT ·momentsAVX(SB), NOSPLIT, $0-72
	MOVQ   delays_base+0(FP), SI
	MOVQ   delays_len+8(FP), CX
	MOVQ   probabilities_base+24(FP), DX
	VXORPD Y0, Y0, Y0
	VXORPD Y2, Y2, Y2
	XORQ   AX, AX

sum:
	VMOVUPD (SI)(AX*8), Y1
	VMAXPD  Y1, Y2, Y2
	VMULPD  (DX)(AX*8), Y1, Y1
	VADDPD  Y1, Y0, Y0
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     sum
	SPREAD(VADDPD)
	VMOVSD  X0, mean+48(FP)
	VMOVAPD Y0, Y3
	VMOVAPD Y2, Y0
	SPREAD(VMAXPD)
	VMOVSD  X0, worst+56(FP)
	VXORPD  Y0, Y0, Y0
	XORQ    AX, AX

deviate:
	VMOVUPD (SI)(AX*8), Y1
	VSUBPD  Y1, Y3, Y2
	VSUBPD  Y3, Y1, Y1
	VMAXPD  Y2, Y1, Y1
	VMULPD  (DX)(AX*8), Y1, Y1
	VADDPD  Y1, Y0, Y0
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     deviate
	SPREAD(VADDPD)
	VMOVSD  X0, deviation+64(FP)
	VZEROUPPER
	RET
