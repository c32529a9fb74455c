# mypy: ignore-errors
# ruff: noqa: F821
"""Private. The twin of `lanes_viper.row` in Cortex-M assembly.

It checks no bounds, and needs a count of 1 or more.
"""

import micropython

from .._platform import const

# Generated from _kernels/lanes.py by `python -m sk6812_tools.kernels`. Do not edit.
_ROW_WORD = const(0)
_ROW_LANES = const(1)
_ROW_COUNT = const(5)
_ROW_STRIDE = const(6)
# End of the generated part.


@micropython.asm_thumb
def row(r0, r1, r2, r3):
    # r0 is the wire, r1 the pixels, r2 the table and r3 the job. In the loop, r1, r3, r4 and r5
    # walk along lanes 0 to 3.
    mov(r4, r8)
    push({r4})
    ldr(r4, [r3, 4 * _ROW_WORD])
    lsl(r4, r4, 2)
    add(r0, r0, r4)
    ldr(r6, [r3, 4 * _ROW_COUNT])
    ldr(r7, [r3, 4 * _ROW_STRIDE])
    mov(r8, r7)
    mul(r6, r7)
    ldr(r5, [r3, 4 * (_ROW_LANES + 3)])
    add(r5, r5, r1)
    ldr(r4, [r3, 4 * (_ROW_LANES + 2)])
    add(r4, r4, r1)
    ldr(r7, [r3, 4 * _ROW_LANES])
    ldr(r3, [r3, 4 * (_ROW_LANES + 1)])
    add(r3, r3, r1)
    add(r1, r1, r7)
    add(r6, r6, r1)
    mov(r12, r6)  # The end of lane 0.

    label(NEXT)
    ldrb(r6, [r5, 0])
    lsl(r6, r6, 2)
    add(r6, r6, r2)
    ldr(r6, [r6, 0])
    ldrb(r7, [r4, 0])
    lsl(r7, r7, 2)
    add(r7, r7, r2)
    ldr(r7, [r7, 0])
    add(r6, r6, r6)
    orr(r6, r7)
    ldrb(r7, [r3, 0])
    lsl(r7, r7, 2)
    add(r7, r7, r2)
    ldr(r7, [r7, 0])
    add(r6, r6, r6)
    orr(r6, r7)
    ldrb(r7, [r1, 0])
    lsl(r7, r7, 2)
    add(r7, r7, r2)
    ldr(r7, [r7, 0])
    add(r6, r6, r6)
    orr(r6, r7)
    str(r6, [r0, 0])
    mov(r7, r8)
    add(r1, r1, r7)
    add(r3, r3, r7)
    add(r4, r4, r7)
    add(r5, r5, r7)
    lsl(r7, r7, 2)
    add(r0, r0, r7)
    mov(r7, r12)
    cmp(r1, r7)
    bne(NEXT)

    pop({r4})
    mov(r8, r4)
    mov(r0, 0)
