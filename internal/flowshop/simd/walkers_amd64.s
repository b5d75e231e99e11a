//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Each routine does what its portable version in walkers.go does. AX is the offset
// of the present machine in every row, and no count is 0.

#define LESS $1
#define AT_LEAST $13

// func extendAVX2(row, before, durations *Vec, machines int, direction Direction)
TEXT ·extendAVX2(SB), NOSPLIT, $0-40
	MOVQ   row+0(FP), DI
	MOVQ   before+8(FP), SI
	MOVQ   durations+16(FP), BX
	MOVQ   machines+24(FP), CX
	MOVQ   direction+32(FP), DX
	SHLQ   $5, DX
	XORQ   AX, AX
	VXORPS Y0, Y0, Y0

machine:
	VMAXPS  (SI)(AX*1), Y0, Y0
	VADDPS  (BX)(AX*1), Y0, Y0
	VMOVUPS Y0, (DI)(AX*1)
	ADDQ    DX, AX
	DECQ    CX
	JNZ     machine
	VZEROUPPER
	RET

// func slideAVX2(best *Place, row, before, passed, moved, beyond *Vec, machines int, direction Direction,
//	steps float32) bool
TEXT ·slideAVX2(SB), NOSPLIT, $0-73
	MOVQ   row+8(FP), DI
	MOVQ   before+16(FP), SI
	MOVQ   passed+24(FP), BX
	MOVQ   moved+32(FP), R8
	MOVQ   beyond+40(FP), R9
	MOVQ   machines+48(FP), CX
	MOVQ   direction+56(FP), DX
	SHLQ   $5, DX
	XORQ   AX, AX
	VXORPS Y0, Y0, Y0 // the passed job's end
	VXORPS Y1, Y1, Y1 // the moved job's end
	VXORPS Y2, Y2, Y2 // makespan

machine:
	VMAXPS  (SI)(AX*1), Y0, Y0
	VADDPS  (BX)(AX*1), Y0, Y0
	VMOVUPS Y0, (DI)(AX*1)
	VMAXPS  Y0, Y1, Y1
	VADDPS  (R8)(AX*1), Y1, Y1
	VADDPS  (R9)(AX*1), Y1, Y3
	VMAXPS  Y3, Y2, Y2
	ADDQ    DX, AX
	DECQ    CX
	JNZ     machine

	MOVQ         best+0(FP), DI
	VMOVUPS      Place_Makespan(DI), Y0
	VMOVUPS      Place_Steps(DI), Y1
	VBROADCASTSS steps+64(FP), Y4
	VCMPPS       LESS, Y0, Y2, Y3
	VBLENDVPS    Y3, Y2, Y0, Y0
	VBLENDVPS    Y3, Y4, Y1, Y1
	VMOVUPS      Y0, Place_Makespan(DI)
	VMOVUPS      Y1, Place_Steps(DI)
	VTESTPS      Y3, Y3
	SETNE        ret+72(FP)
	VZEROUPPER
	RET

// func swapFromAVX2(best *Place, a, b *Vec, count int, steps float32)
TEXT ·swapFromAVX2(SB), NOSPLIT, $0-36
	MOVQ         best+0(FP), BX
	MOVQ         a+8(FP), DI
	MOVQ         b+16(FP), SI
	MOVQ         count+24(FP), CX
	VBROADCASTSS steps+32(FP), Y0
	VMOVUPS      Place_Steps(BX), Y1
	VCMPPS       AT_LEAST, Y0, Y1, Y0
	XORQ         AX, AX

vector:
	VMOVUPS   (DI)(AX*1), Y1
	VMOVUPS   (SI)(AX*1), Y2
	VBLENDVPS Y0, Y2, Y1, Y3
	VBLENDVPS Y0, Y1, Y2, Y4
	VMOVUPS   Y3, (DI)(AX*1)
	VMOVUPS   Y4, (SI)(AX*1)
	ADDQ      $32, AX
	DECQ      CX
	JNZ       vector
	VZEROUPPER
	RET

// func changeSpeedsAVX2(state *State, job *Job, speeds *Speed, variates *float32, machines int)
TEXT ·changeSpeedsAVX2(SB), NOSPLIT, $0-40
	MOVQ   machines+32(FP), CX
	SHLQ   $5, CX              // the size of a row
	MOVQ   job+8(FP), AX
	MOVQ   Job_Heads(AX), SI
	MOVQ   Job_Next(AX), DX
	MOVQ   Job_Ends(AX), DI
	MOVQ   Job_Cells(AX), R8   // durations
	LEAQ   (R8)(CX*1), R9      // times
	LEAQ   (R9)(CX*1), R10     // costs
	MOVQ   Job_Scratch(AX), R11 // entering
	LEAQ   (R11)(CX*1), R12    // needed
	LEAQ   -32(CX), AX
	VXORPS Y0, Y0, Y0          // tail
	VXORPS Y1, Y1, Y1          // makespan

upwards:
	VMOVUPS Y1, (R11)(AX*1)
	VMAXPS  (DX)(AX*1), Y0, Y0
	VMOVUPS Y0, (R12)(AX*1)
	VADDPS  (R8)(AX*1), Y0, Y0
	VADDPS  (SI)(AX*1), Y0, Y2
	VMAXPS  Y2, Y1, Y1
	SUBQ    $32, AX
	JGE     upwards

	MOVQ    state+0(FP), AX
	VMOVUPS State_Temperature(AX), Y11
	VMOVUPS State_TimePerCost(AX), Y12
	VMOVUPS State_Deadline(AX), Y13
	VMOVUPS State_CostChange(AX), Y14
	MOVQ    speeds+16(FP), BX
	MOVQ    variates+24(FP), R13
	XORQ    AX, AX
	VXORPS  Y0, Y0, Y0 // end
	VXORPS  Y2, Y2, Y2 // leaving

downwards:
	VBROADCASTSS Speed_Pace(BX), Y3
	VBROADCASTSS Speed_Rate(BX), Y4
	VMULPS       (R9)(AX*1), Y3, Y3 // duration
	VMULPS       (R9)(AX*1), Y4, Y4 // cost
	VMOVUPS      (R10)(AX*1), Y9
	VSUBPS       Y9, Y4, Y5         // extra
	VMULPS       (R13)(AX*1), Y11, Y6
	VSUBPS       Y5, Y6, Y6
	VMULPS       Y12, Y6, Y6        // allowance
	VADDPS       (R12)(AX*1), Y3, Y7
	VMAXPS       (SI)(AX*1), Y0, Y0 // start
	VADDPS       Y0, Y7, Y7
	VMAXPS       (R11)(AX*1), Y7, Y7
	VMAXPS       Y2, Y7, Y7         // changed
	VADDPS       Y1, Y6, Y6
	VMINPS       Y13, Y6, Y6
	VCMPPS       LESS, Y6, Y7, Y6   // taken
	VMOVUPS      (R8)(AX*1), Y8
	VADDPS       Y0, Y8, Y10        // both ends are worked out ahead, to shorten the chain
	VADDPS       Y0, Y3, Y0
	VBLENDVPS    Y6, Y0, Y10, Y0
	VBLENDVPS    Y6, Y7, Y1, Y1
	VBLENDVPS    Y6, Y3, Y8, Y8
	VBLENDVPS    Y6, Y4, Y9, Y9
	VANDPS       Y6, Y5, Y5
	VADDPS       Y5, Y14, Y14
	VMOVUPS      Y8, (R8)(AX*1)
	VMOVUPS      Y9, (R10)(AX*1)
	VMOVUPS      Y0, (DI)(AX*1)
	VADDPS       (DX)(AX*1), Y0, Y3
	VMAXPS       Y3, Y2, Y2
	ADDQ         $Speed__size, BX
	ADDQ         $32, AX
	CMPQ         AX, CX
	JLT          downwards

	MOVQ    state+0(FP), AX
	VMOVUPS Y1, State_Makespan(AX)
	VMOVUPS Y14, State_CostChange(AX)
	VZEROUPPER
	RET
