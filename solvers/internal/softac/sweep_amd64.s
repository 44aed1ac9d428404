//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The lanes are taken in groups of 24, from the lowest that is left: three
// registers, under the masks K1 to K3. No masked lane is read or written.
//
//	AX   the sweep               R8   the next place in at
//	DI   the cells               R9   the next place in old
//	CX   the group's first lane  R10  the lanes that are left
//	Z16 to Z18  the least entries, and then the amounts
//	Z20 to Z22  the cells of what has moved
//	Z23 to Z25  the unary costs
//	Z26  the least unary cost before a change
//	Z27, Z28  the least and the highest unary cost afterwards
//	Z29  atMost    Z30  the slack    Y31  0 to 7

DATA lanes<>+0(SB)/8, $0x0706050403020100
GLOBL lanes<>(SB), RODATA|NOPTR, $8

#define LEAST(offset, mask, least) \
	VPADDQ.Z offset(SI)(DX*1), Z19, mask, Z20 \
	VPMINSQ  Z20, least, least

// AMOUNT turns least into the amount to move, and narrows mask to where that is not zero.
#define AMOUNT(offset, mask, least, moved, unary) \
	VMOVDQU64.Z offset(R11), mask, moved \
	VMOVDQU64.Z offset(R12), mask, unary \
	VPSUBQ      moved, least, least      \
	VPMINSQ     Z29, least, least        \
	VPADDQ      least, unary, Z19        \
	VPMINSQ     Z19, Z27, mask, Z27      \
	VPMAXSQ     Z19, Z28, mask, Z28      \
	VPTESTMQ    least, least, mask, mask

// CHANGE trails the cells under mask, of which there are DX, and adds amount to them.
#define CHANGE(offset, mask, amount, cells, first, base) \
	VPCOMPRESSQ.Z cells, mask, Z19        \
	VMOVDQU64     Z19, (R9)               \
	VPBROADCASTD  first, Y19              \
	VPADDD        Y0, Y19, Y19            \
	VMOVDQU32     Y19, (R8)               \
	LEAQ          (R9)(DX*8), R9          \
	LEAQ          (R8)(DX*4), R8          \
	ADDQ          $8, first               \
	VPADDQ        amount, cells, cells    \
	VMOVDQU64     cells, mask, offset(base)

// MOVE moves the amounts of one register, and adds its shifted lanes to BX.
#define MOVE(offset, mask, amount, moved, unary) \
	KMOVB         mask, DX                        \
	POPCNTL       DX, DX                          \
	VPCOMPRESSD.Z Y31, mask, Y0                   \
	VPMINSQ       unary, Z26, mask, Z26           \
	CHANGE(offset, mask, amount, moved, R13, R11) \
	CHANGE(offset, mask, amount, unary, SI, R12)  \
	VPCMPGTQ      unary, Z30, mask, mask          \
	KMOVB         mask, DX                        \
	SHLQ          $(offset/8), DX                 \
	ORQ           DX, BX

// func sweepAVX512(p *sweep, table, cell unsafe.Pointer, at *int32, old unsafe.Pointer)
TEXT ·sweepAVX512(SB), NOSPLIT, $0-40
	MOVQ         p+0(FP), AX
	MOVQ         cell+16(FP), DI
	MOVQ         at+24(FP), R8
	MOVQ         old+32(FP), R9
	MOVQ         sweep_lanes(AX), R10
	MOVQ         $0, sweep_shifted(AX)
	MOVQ         $0x7fffffffffffffff, DX
	VPBROADCASTQ DX, Z1
	VMOVDQA64    Z1, Z26
	VMOVDQA64    Z1, Z27
	VPXORQ       Z28, Z28, Z28
	VPBROADCASTQ sweep_atMost(AX), Z29
	VPBROADCASTQ sweep_slack(AX), Z30
	VPMOVZXBD    lanes<>(SB), Y31

group:
	TZCNTQ    R10, CX
	SHRXQ     CX, R10, DX
	KMOVB     DX, K1
	SHRQ      $8, DX
	KMOVB     DX, K2
	SHRQ      $8, DX
	KMOVB     DX, K3
	MOVL      $0xffffff, DX
	SHLXQ     CX, DX, DX
	ANDNQ     R10, DX, R10
	MOVQ      table+8(FP), SI
	LEAQ      (SI)(CX*8), SI
	MOVQ      sweep_plus(AX), R11
	LEAQ      (DI)(R11*8), R11
	MOVQ      sweep_minus(AX), R12
	LEAQ      (DI)(R12*8), R12
	MOVQ      sweep_width(AX), R13
	SHLQ      $3, R13
	MOVQ      sweep_rows(AX), BX
	VMOVDQA64 Z1, Z16
	VMOVDQA64 Z1, Z17
	VMOVDQA64 Z1, Z18
	PCALIGN   $32

row:
	TZCNTQ       BX, DX
	MOVQ         (R11)(DX*8), R14
	SUBQ         (R12)(DX*8), R14
	VPBROADCASTQ R14, Z19
	IMULQ        R13, DX
	LEAST(0, K1, Z16)
	LEAST(64, K2, Z17)
	LEAST(128, K3, Z18)
	BLSRQ        BX, BX
	JNZ          row

	MOVQ     sweep_moved(AX), R13
	ADDQ     CX, R13
	LEAQ     (DI)(R13*8), R11
	MOVQ     sweep_unary(AX), SI
	ADDQ     CX, SI
	LEAQ     (DI)(SI*8), R12
	AMOUNT(0, K1, Z16, Z20, Z23)
	AMOUNT(64, K2, Z17, Z21, Z24)
	AMOUNT(128, K3, Z18, Z22, Z25)
	KORB     K1, K2, K4
	KORTESTB K3, K4
	JZ       next
	MOVE(0, K1, Z16, Z20, Z23)
	MOVE(64, K2, Z17, Z21, Z24)
	MOVE(128, K3, Z18, Z22, Z25)
	SHLXQ    CX, BX, BX
	ORQ      BX, sweep_shifted(AX)

next:
	TESTQ R10, R10
	JNZ   group

	SUBQ          at+24(FP), R8
	SHRQ          $2, R8
	MOVQ          R8, sweep_trailed(AX)
	JZ            done
	VPTESTNMQ     Z26, Z26, K1
	KORTESTB      K1, K1
	SETNE         sweep_lifted(AX)
	VPXORQ        Z0, Z0, Z0
	VPCMPQ        $2, Z0, Z27, K1 // at most zero
	KORTESTB      K1, K1
	SETNE         sweep_grounded(AX)
	VEXTRACTI64X4 $1, Z28, Y0
	VPMAXSQ       Y28, Y0, Y0
	VEXTRACTI128  $1, Y0, X1
	VPMAXSQ       X1, X0, X0
	VPSHUFD       $0x4e, X0, X1
	VPMAXSQ       X1, X0, X0
	VMOVQ         X0, sweep_most(AX)

done:
	VZEROUPPER
	RET
