// Corrections to lines of rp2350js that no method reaches. Each `find` must occur `count` times in
// its file, which is once by default. The `core.execute...` methods are those of core.mjs.

export const PATCHES = {
  'cortex-m33/execute-thumb16.js': [
    {
      // ADD (register): the PC reads as the instruction's address plus 4. Viper's `try` uses it.
      find: 'const rightValue = regs.r[Rm];',
      put: 'const rightValue = Rm === pcRegister ? opcodePC + 4 : regs.r[Rm];',
    },
  ],

  'cortex-m33/execute-thumb32.js': [
    {
      // ADR counts from Align(PC, 4). MicroPython 1.26 meets it when it opens a file.
      find: 'const base = rn === 15 ? regs.pc : regs.r[rn];',
      put: 'const base = rn === 15 ? regs.pc & ~3 : regs.r[rn];',
      count: 2,
    },
    {
      // SBC: 0xffffffff and a borrow take away 2^32, which always borrows again.
      find: 'regs.C = a >>> 0 >= b >>> 0;',
      put: 'regs.C = a >= b;',
      count: 2,
    },
    {
      // NOP.W is missing.
      find: 'if (hw0 === 0xf3bf) {',
      put: 'if (hw0 === 0xf3af && hw1 === 0x8000) return 1; if (hw0 === 0xf3bf) {',
    },
    {
      // USAT's field is the width itself. Only SSAT's is one less.
      find: 'const satWidth = satImm + 1;',
      put: 'const satWidth = isUnsigned ? satImm : satImm + 1;',
    },
    {
      // SMLAL and UMLAL add 64 bits, and a JavaScript number holds 53.
      find: 'const rdHi = rd;',
      put:
        'const rdHi = rd;' +
        'if (op === 0b1100 || op === 0b1110) return core.executeLongMultiplyAdd(hw0, hw1);',
    },
    {
      // LDAEXB and STREXB make the SDK's spin locks, which must keep the other core out.
      find: 'const subOp = (hw1 >>> 4) & 0xf;',
      put:
        'const subOp = (hw1 >>> 4) & 0xf;' +
        'if ((subOp & 3) === 0) return core.executeLockByte(hw0, hw1);',
    },
    {
      // See fpu.mjs.
      find: 'fpuExecute(core, hw0, hw1);',
      put: 'core.executeFloat(hw0, hw1) || fpuExecute(core, hw0, hw1);',
    },
  ],

  'cortex-m33/coprocessor.js': [
    {
      // See gpio_coprocessor.mjs.
      find: 'return cp0Gpioc(core, hw0, hw1);',
      put: 'return core.executeGpio(hw0, hw1);',
    },
    {
      // Its double-precision coprocessor has other instructions than the chip's.
      find: '// CDP fields',
      put: "throw new Error('the double-precision coprocessor is not emulated');",
    },
  ],

  'cortex-m33/core.js': [
    {
      // A return from an exception restores ITSTATE, which must not then advance.
      find: 'const inItBlock = regs.itState !== 0;',
      put: 'const inItBlock = regs.itState !== 0, exception = regs.ipsr;',
    },
    { find: 'advanceItState(this);', put: 'if (regs.ipsr === exception) advanceItState(this);' },
  ],

  'gpio-pin.js': [
    // GPIOn_CTRL has OEOVER at bit 14 and OUTOVER at bit 12. These places are the RP2040's.
    { find: '(this.ctrl >> 12) & 0x3', put: '(this.ctrl >> 14) & 0x3' },
    { find: '(this.ctrl >> 8) & 0x3', put: '(this.ctrl >> 12) & 0x3' },
  ],

  'peripherals/dma_rp2350.js': [
    // CTRL_TRIG has BSWAP at bit 24. This mask is the RP2040's.
    { find: 'WRITE_MASK = 0xffffff;', put: 'WRITE_MASK = 0x3ffffff;' },
  ],

  'peripherals/pio.js': [
    // PULL IFEMPTY and PUSH IFFULL heed their thresholds with or without autopull and autopush.
    { find: 'this.shiftCtrl & SHIFTCTRL_AUTOPULL &&\n', put: '' },
    { find: 'this.shiftCtrl & SHIFTCTRL_AUTOPUSH &&\n', put: '' },
  ],

  'peripherals/ppb_rp2350.js': [
    // SYST_CSR is at 0xe000e010, and the 0x10 is added twice. `machine.bitstream` needs it.
    { find: 'SYSTICK_BASE = 0x000e010;', put: 'SYSTICK_BASE = 0x000e000;' },
  ],

  'peripherals/timer.js': [
    {
      // An alarm rings as the counter reaches it. Up to 1 us early, it leaves the SDK asleep.
      find: 'const deltaMicros = (value - this.clock.nanos / 1000) >>> 0;',
      put:
        'const now = this.clock.nanos / 1000;' +
        'const deltaMicros = Math.max(0, ((value - Math.floor(now)) >>> 0) - (now % 1));',
    },
  ],

  'peripherals/watchdog.js': [
    // Only the RP2040 counts twice in each tick (its erratum RP2040-E1).
    { find: 'TICK_FREQUENCY = 2000000;', put: 'TICK_FREQUENCY = 1000000;' },
  ],
};
