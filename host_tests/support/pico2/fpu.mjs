// The floating-point instructions that round, and those that carry integers.
//
// rp2350js lacks VRINT, and takes its directed forms and VCVT's for VSEL. It also moves integers
// as floats, which alters those that look like a signalling NaN, such as -5000000.

const SINGLE_PRECISION = 0xa;

const toEven = (x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));
const awayFromZero = (x) => Math.sign(x) * Math.round(Math.abs(x));
const DIRECTED_ROUNDINGS = [awayFromZero, toEven, Math.ceil, Math.floor]; // A, N, P and M.

/** A NaN stays one, and an Int32Array stores that as the 0 that the manual asks for. */
function saturate(x, signed) {
  const [least, most] = signed ? [-(2 ** 31), 2 ** 31 - 1] : [0, 2 ** 32 - 1];
  return Math.max(least, Math.min(x, most));
}

/** Returns the cycles taken, or 0 for an instruction that rp2350js has right. */
export function executeFloat(core, hw0, hw1) {
  if (((hw1 >> 8) & 15) !== SINGLE_PRECISION) return 0;
  const { r, s } = core.regs;
  const bits = core.floatBits;
  const d = ((hw1 >> 11) & 30) | ((hw0 >> 6) & 1);
  const m = ((hw1 << 1) & 30) | ((hw1 >> 5) & 1);
  const [bit7, toCore] = [(hw1 >> 7) & 1, hw0 & 0x10];

  // VMOV between a core register and a floating-point one
  if ((hw0 & 0xffe0) === 0xee00 && hw1 & 0x10) {
    const n = ((hw0 << 1) & 30) | bit7;
    if (toCore) r[hw1 >> 12] = bits[n];
    else bits[n] = r[hw1 >> 12];
    return 1;
  }

  // VLDR and VSTR
  if ((hw0 & 0xff20) === 0xed00) {
    const base = (hw0 & 15) === 15 ? r[15] & ~3 : r[hw0 & 15];
    const address = base + (hw0 & 0x80 ? 4 : -4) * (hw1 & 0xff);
    if (toCore) bits[d] = core.chip.readUint32(address);
    else core.chip.writeUint32(address, bits[d] >>> 0);
    return 2;
  }

  // The rest have one operand. Firmware leaves FPSCR's rounding at "nearest, ties to even".
  if ((hw1 & 0x50) !== 0x40) return 0;
  const opcode = hw0 & 0xffbf;
  const truncateOrEven = bit7 ? Math.trunc : toEven;
  const directed = DIRECTED_ROUNDINGS[hw0 & 3];
  if (opcode === 0xeeb0 && !bit7) bits[d] = bits[m]; // VMOV
  else if (opcode === 0xeeb6) s[d] = truncateOrEven(s[m]); // VRINTZ, VRINTR
  else if (opcode === 0xeeb7 && !bit7) s[d] = toEven(s[m]); // VRINTX
  else if (opcode === 0xeeb8) s[d] = bit7 ? bits[m] : bits[m] >>> 0; // VCVT from an integer
  else if ((opcode & ~1) === 0xeebc) bits[d] = saturate(truncateOrEven(s[m]), hw0 & 1); // VCVT(R)
  else if ((opcode & ~3) === 0xfeb8) s[d] = directed(s[m]); // VRINTA, N, P, M
  else if ((opcode & ~3) === 0xfebc) bits[d] = saturate(directed(s[m]), bit7); // VCVTA, N, P, M
  else return 0;
  return 1;
}
