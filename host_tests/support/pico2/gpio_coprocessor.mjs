// The GPIO coprocessor, through which the SDK sets every pin. rp2350js decodes it unlike the chip,
// so `Pin.value` moves nothing. The encodings are those of the SDK's hardware/gpio_coproc.h.

const SIO = 0xd0000000;
// Registers of the SIO, by CRm / 4. Each has its high half, for GPIO 32 up, in the next word.
const [GPIO_OUT, GPIO_OE, GPIO_IN] = [0x10, 0x30, 0x04];
const REGISTERS = [GPIO_OUT, GPIO_OE, GPIO_IN];
// The offsets of a register's aliases, by the low two bits of opc1.
const [PUT, XOR, SET, CLEAR] = [0x00, 0x18, 0x08, 0x10];
const ALIASES = [PUT, XOR, SET, CLEAR];
// What the operands are, by the rest of opc1.
const [MASK, PIN, MASK_AND_HALF] = [0, 1, 2];

/** MCR and MRC have one operand, and MCRR and MRRC have two. Each takes one cycle. */
export function executeGpio({ regs: { r }, chip }, hw0, hw1) {
  const hasTwo = (hw0 & 0x0fe0) === 0x0c40;
  const opc1 = hasTwo ? (hw1 >> 4) & 15 : (hw0 >> 5) & 7;
  const [first, second] = [hw1 >> 12, hw0 & 15];
  const register = REGISTERS[(hw1 >> 2) & 3] + 4 * (hw1 & 1);
  const [form, alias] = [opc1 >> 2, ALIASES[opc1 & 3]];
  const read = (half) => chip.readUint32(SIO + register + 4 * half);
  const write = (how, half, mask) => chip.writeUint32(SIO + register + how + 4 * half, mask);

  if (hw0 & 0x10) {
    r[first] = read(0);
    if (hasTwo) r[second] = read(1);
  } else if (form === MASK) {
    write(alias, 0, r[first]);
    if (hasTwo) write(alias, 1, r[second]);
  } else if (form === PIN) {
    const [half, mask] = [(r[first] >> 5) & 1, 1 << (r[first] & 31)];
    const flag = !hasTwo || r[second] & 1;
    if (alias === PUT) write(flag ? SET : CLEAR, half, mask);
    else if (flag) write(alias, half, mask);
  } else if (form === MASK_AND_HALF) {
    write(alias, r[second] & 1, r[first]);
  }
  return 1;
}
