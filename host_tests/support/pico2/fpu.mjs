// The floating-point instructions that round, and those that only move bits.
//
// rp2350js lacks VRINT, and takes its directed forms and VCVT's for VSEL. It moves only half of a
// double register. And it moves integers as floats, which alters those that look like a signalling
// NaN, such as -5000000.
//
// Each function returns the cycles taken, or 0 for an instruction that is not its own.

const DOUBLE = 1 << 8;
const TO_CORE = 1 << 4; // Also "load".
const [WRITEBACK, ADD] = [1 << 5, 1 << 7];
const PC = 15;

const toEven = (x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));
const awayFromZero = (x) => Math.sign(x) * Math.round(Math.abs(x));
const DIRECTED_ROUNDINGS = [awayFromZero, toEven, Math.ceil, Math.floor]; // A, N, P and M.

// The single registers that the fields name. A double register is an even one and the next.
const fieldD = (hw0, hw1) => ((hw1 >> 11) & 30) | ((hw0 >> 6) & 1);
const fieldN = (hw0, hw1) => ((hw0 << 1) & 30) | ((hw1 >> 7) & 1);
const fieldM = (hw1) => ((hw1 << 1) & 30) | ((hw1 >> 5) & 1);

/** A NaN stays one, and an Int32Array stores that as the 0 that the manual asks for. */
function saturate(x, signed) {
  const [least, most] = signed ? [-(2 ** 31), 2 ** 31 - 1] : [0, 2 ** 32 - 1];
  return Math.max(least, Math.min(x, most));
}

/** VMOV between one or two core registers and floating-point ones. */
function move({ regs: { r }, floatBits }, hw0, hw1) {
  const copy = (core, float) =>
    hw0 & TO_CORE ? (r[core] = floatBits[float]) : (floatBits[float] = r[core]);
  if ((hw0 & 0xffe0) === 0xee00 && (hw1 & 0x110) === 0x10) {
    copy(hw1 >> 12, fieldN(hw0, hw1));
    return 1;
  }
  if ((hw0 & 0xffe0) !== 0xec40) return 0;
  copy(hw1 >> 12, fieldM(hw1));
  copy(hw0 & 15, fieldM(hw1) + 1);
  return 2;
}

/** VLDR, VSTR, VLDM and VSTM, which include VPOP and VPUSH. */
function loadOrStore({ regs: { r }, floatBits, chip }, hw0, hw1) {
  if ((hw0 & 0xfe00) !== 0xec00) return 0;
  const [n, d] = [hw0 & 15, fieldD(hw0, hw1)];
  const base = n === PC ? r[PC] & ~3 : r[n];
  const moved = base + (hw0 & ADD ? 4 : -4) * (hw1 & 0xff);
  const isOne = (hw0 & 0xff20) === 0xed00;
  const start = isOne || !(hw0 & ADD) ? moved : base;
  const words = isOne ? (hw1 & DOUBLE ? 2 : 1) : hw1 & 0xff;
  for (let i = 0; i < words; i++) {
    if (hw0 & TO_CORE) floatBits[d + i] = chip.readUint32(start + 4 * i);
    else chip.writeUint32(start + 4 * i, floatBits[d + i] >>> 0);
  }
  if (hw0 & WRITEBACK) r[n] = moved;
  return 1 + words;
}

/** Those with one operand. Firmware leaves FPSCR's rounding at "nearest, ties to even". */
function convert({ regs: { s }, floatBits: bits }, hw0, hw1) {
  if ((hw1 & 0x150) !== 0x40) return 0;
  const [d, m] = [fieldD(hw0, hw1), fieldM(hw1)];
  const [opcode, bit0, bit7] = [hw0 & 0xffbf, hw0 & 1, hw1 & 0x80];
  const truncateOrEven = bit7 ? Math.trunc : toEven;
  const directed = DIRECTED_ROUNDINGS[hw0 & 3];
  if (opcode === 0xeeb0 && !bit7) {
    bits[d] = bits[m]; // VMOV
  } else if (opcode === 0xeeb6 || (opcode === 0xeeb7 && !bit7)) {
    s[d] = truncateOrEven(s[m]); // VRINTZ, VRINTR and VRINTX
  } else if ((opcode & ~3) === 0xfeb8) {
    s[d] = directed(s[m]); // VRINTA, N, P and M
  } else if (opcode === 0xeeb8) {
    s[d] = bit7 ? bits[m] : bits[m] >>> 0; // VCVT from an integer
  } else if ((opcode & ~1) === 0xeebc) {
    bits[d] = saturate(truncateOrEven(s[m]), bit0); // VCVT and VCVTR to an integer
  } else if ((opcode & ~3) === 0xfebc) {
    bits[d] = saturate(directed(s[m]), bit7); // VCVTA, N, P and M
  } else if ((opcode & ~1) === 0xeebe && bit7) {
    bits[d] = saturate(Math.trunc(s[d] * 2 ** (32 - m)), !bit0); // VCVT to fixed point
  } else {
    return 0;
  }
  return 1;
}

export function executeFloat(core, hw0, hw1) {
  return move(core, hw0, hw1) || loadOrStore(core, hw0, hw1) || convert(core, hw0, hw1);
}
