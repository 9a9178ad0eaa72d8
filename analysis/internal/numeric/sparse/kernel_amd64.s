#include "textflag.h"

// Four rows of c, eight columns at a time, stay in Y0-Y7 while k runs.
TEXT ·subtractFourRows(SB), NOSPLIT, $0-72
	MOVQ n+0(FP), CX
	MOVQ down+24(FP), R8
	MOVQ across+32(FP), R9
	MOVQ b+40(FP), BX
	MOVQ bStride+48(FP), R10
	MOVQ c+56(FP), DI
	MOVQ cStride+64(FP), R11
	SHLQ $3, R8
	SHLQ $3, R9
	SHLQ $3, R10
	SHLQ $3, R11
	LEAQ (R8)(R8*2), R12
	LEAQ (R11)(R11*2), R13

columns:
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	VMOVUPD (DI)(R11*1), Y2
	VMOVUPD 32(DI)(R11*1), Y3
	VMOVUPD (DI)(R11*2), Y4
	VMOVUPD 32(DI)(R11*2), Y5
	VMOVUPD (DI)(R13*1), Y6
	VMOVUPD 32(DI)(R13*1), Y7
	MOVQ    a+16(FP), SI
	MOVQ    BX, DX
	MOVQ    k+8(FP), AX

depth:
	VMOVUPD      (DX), Y8
	VMOVUPD      32(DX), Y9
	VBROADCASTSD (SI), Y10
	VBROADCASTSD (SI)(R8*1), Y11
	VBROADCASTSD (SI)(R8*2), Y12
	VBROADCASTSD (SI)(R12*1), Y13
	VFNMADD231PD Y8, Y10, Y0
	VFNMADD231PD Y9, Y10, Y1
	VFNMADD231PD Y8, Y11, Y2
	VFNMADD231PD Y9, Y11, Y3
	VFNMADD231PD Y8, Y12, Y4
	VFNMADD231PD Y9, Y12, Y5
	VFNMADD231PD Y8, Y13, Y6
	VFNMADD231PD Y9, Y13, Y7
	ADDQ         R9, SI
	ADDQ         R10, DX
	DECQ         AX
	JNZ          depth

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, (DI)(R11*1)
	VMOVUPD Y3, 32(DI)(R11*1)
	VMOVUPD Y4, (DI)(R11*2)
	VMOVUPD Y5, 32(DI)(R11*2)
	VMOVUPD Y6, (DI)(R13*1)
	VMOVUPD Y7, 32(DI)(R13*1)
	ADDQ    $64, DI
	ADDQ    $64, BX
	SUBQ    $8, CX
	JG      columns
	VZEROUPPER
	RET

TEXT ·subtractOneRow(SB), NOSPLIT, $0-56
	MOVQ n+0(FP), CX
	MOVQ across+24(FP), R9
	MOVQ b+32(FP), BX
	MOVQ bStride+40(FP), R10
	MOVQ c+48(FP), DI
	SHLQ $3, R9
	SHLQ $3, R10

columns:
	VMOVUPD (DI), Y0
	VMOVUPD 32(DI), Y1
	MOVQ    a+16(FP), SI
	MOVQ    BX, DX
	MOVQ    k+8(FP), AX

depth:
	VBROADCASTSD (SI), Y10
	VFNMADD231PD (DX), Y10, Y0
	VFNMADD231PD 32(DX), Y10, Y1
	ADDQ         R9, SI
	ADDQ         R10, DX
	DECQ         AX
	JNZ          depth

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	ADDQ    $64, DI
	ADDQ    $64, BX
	SUBQ    $8, CX
	JG      columns
	VZEROUPPER
	RET

TEXT ·dotVectorised(SB), NOSPLIT, $0-32
	MOVQ   x+0(FP), SI
	MOVQ   y+8(FP), DI
	MOVQ   n+16(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

eights:
	CMPQ        CX, $8
	JL          gather
	VMOVUPD     (SI), Y2
	VMOVUPD     32(SI), Y3
	VFMADD231PD (DI), Y2, Y0
	VFMADD231PD 32(DI), Y3, Y1
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $8, CX
	JMP         eights

gather:
	VADDPD       Y1, Y0, Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0

ones:
	TESTQ       CX, CX
	JZ          done
	VMOVSD      (SI), X2
	VFMADD231SD (DI), X2, X0
	ADDQ        $8, SI
	ADDQ        $8, DI
	DECQ        CX
	JMP         ones

done:
	VMOVSD X0, ret+24(FP)
	VZEROUPPER
	RET

TEXT ·addScaledVectorised(SB), NOSPLIT, $0-32
	MOVQ         y+0(FP), DI
	VBROADCASTSD alpha+8(FP), Y0
	MOVQ         x+16(FP), SI
	MOVQ         n+24(FP), CX

eights:
	CMPQ        CX, $8
	JL          ones
	VMOVUPD     (DI), Y1
	VMOVUPD     32(DI), Y2
	VFMADD231PD (SI), Y0, Y1
	VFMADD231PD 32(SI), Y0, Y2
	VMOVUPD     Y1, (DI)
	VMOVUPD     Y2, 32(DI)
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $8, CX
	JMP         eights

ones:
	TESTQ       CX, CX
	JZ          done
	VMOVSD      (DI), X1
	VFMADD231SD (SI), X0, X1
	VMOVSD      X1, (DI)
	ADDQ        $8, SI
	ADDQ        $8, DI
	DECQ        CX
	JMP         ones

done:
	VZEROUPPER
	RET
