# mypy: ignore-errors
# ruff: noqa: F821
"""Private. The inner loops of direct_viper.py, in Cortex-M assembly as light_thumb.py writes it.

They check no bounds, and need a count of 1 or more.
"""

import micropython

from .._platform import const

# Generated from _kernels/direct.py by `python -m sk6812_tools.kernels`. Do not edit.
_LINE_COUNT = const(0)
_LINE_STRIDE = const(1)
_LINE_THRESHOLD = const(2)
_LINE_RISE = const(3)
_LINE_SCALE = const(4)
_LINE_CARRY = const(5)
_LINE_SUM = const(6)
_LINE_MASK = const(7)
# End of the generated part.


@micropython.asm_thumb
def add_line(r0, r1, r2):
    # r0 is the source, r1 its table of light and r2 the line.
    ldr(r3, [r2, 4 * _LINE_STRIDE])
    ldr(r4, [r2, 4 * _LINE_THRESHOLD])
    ldr(r6, [r2, 4 * _LINE_COUNT])
    mul(r6, r3)
    add(r0, r0, r6)  # Point past the end, so that the index rises to 0 and needs no comparison.
    neg(r6, r6)
    mov(r5, 0)
    label(BYTE)
    data(2, 0x5D87)  # ldrb r7, [r0, r6]
    lsl(r7, r7, 1)
    data(2, 0x5BCF)  # ldrh r7, [r1, r7]
    add(r7, r7, r4)
    lsr(r7, r7, 8)
    add(r5, r5, r7)
    add(r6, r6, r3)
    bmi(BYTE)
    str(r5, [r2, 4 * _LINE_SUM])
    mov(r0, 0)


@micropython.asm_thumb
def paint_line(r0, r1, r2, r3):
    # r0 is the target, r1 the source, r2 its table of light and r3 the line. In the loop, r3 is the
    # carry, r4 the threshold, r5 the scale and r6 the mask of a carry. r8 and r9 are the strides of
    # source and target, r10 is the rise, r12 the sum and r14 the source's end.
    mov(r4, r8)
    mov(r5, r9)
    mov(r6, r10)
    push({r3, r4, r5, r6})
    ldr(r4, [r3, 4 * _LINE_STRIDE])
    mov(r8, r4)
    lsl(r5, r4, 2)
    mov(r9, r5)
    ldr(r5, [r3, 4 * _LINE_COUNT])
    mul(r5, r4)
    add(r5, r5, r1)
    mov(r14, r5)
    ldr(r4, [r3, 4 * _LINE_RISE])
    mov(r10, r4)
    mov(r6, 0)
    mov(r12, r6)
    mvn(r6, r6)
    lsr(r6, r6, 10)
    ldr(r4, [r3, 4 * _LINE_THRESHOLD])
    ldr(r5, [r3, 4 * _LINE_SCALE])
    ldr(r3, [r3, 4 * _LINE_CARRY])

    label(BYTE)
    ldrb(r7, [r1, 0])
    lsl(r7, r7, 1)
    data(2, 0x5BD7)  # ldrh r7, [r2, r7]
    add(r7, r7, r4)
    lsr(r7, r7, 8)
    data(2, 0x44BC)  # add r12, r7
    mul(r7, r5)
    add(r3, r3, r7)
    lsr(r7, r3, 22)
    strb(r7, [r0, 0])
    and_(r3, r6)
    data(2, 0x4454)  # add r4, r10
    data(2, 0xB2E4)  # uxtb r4, r4
    data(2, 0x4448)  # add r0, r9
    data(2, 0x4441)  # add r1, r8
    data(2, 0x4571)  # cmp r1, r14
    bne(BYTE)

    pop({r0, r4, r5, r6})
    str(r3, [r0, 4 * _LINE_CARRY])
    mov(r3, r12)
    str(r3, [r0, 4 * _LINE_SUM])
    mov(r8, r4)
    mov(r9, r5)
    mov(r10, r6)
    mov(r0, 0)


@micropython.asm_thumb
def spread_line(r0, r1, r2):
    # r0 is the words, each with a byte of four lanes, r1 the table and r2 the line.
    ldr(r3, [r2, 4 * _LINE_MASK])
    ldr(r2, [r2, 4 * _LINE_COUNT])
    label(WORD)
    ldrb(r6, [r0, 3])
    lsl(r6, r6, 2)
    data(2, 0x598E)  # ldr r6, [r1, r6]
    ldrb(r7, [r0, 2])
    lsl(r7, r7, 2)
    data(2, 0x59CF)  # ldr r7, [r1, r7]
    add(r6, r6, r6)
    orr(r6, r7)
    ldrb(r7, [r0, 1])
    lsl(r7, r7, 2)
    data(2, 0x59CF)  # ldr r7, [r1, r7]
    add(r6, r6, r6)
    orr(r6, r7)
    ldrb(r7, [r0, 0])
    lsl(r7, r7, 2)
    data(2, 0x59CF)  # ldr r7, [r1, r7]
    add(r6, r6, r6)
    orr(r6, r7)
    and_(r6, r3)
    data(2, 0xC040)  # stmia r0!, {r6}
    sub(r2, 1)
    bne(WORD)
    mov(r0, 0)
