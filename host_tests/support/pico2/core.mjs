// The two Cortex-M33 cores: sleep and waking, the reset of core 1, and whole instructions that
// patches.mjs hands over. An `execute...` method returns the cycles that its instruction takes.

import { CortexM33Core } from 'rp2350js/cortex-m33/core.js';

import { executeFloat } from './fpu.mjs';
import { executeGpio } from './gpio_coprocessor.mjs';
import { override, requireMethods } from './override.mjs';

const PSM = 0x40018000;
const FRCE_OFF = 0x04;
const PROC1 = 1 << 24;
const SEVONPEND = 1 << 4;

class Core extends CortexM33Core {
  reservedAddress = null;
  floatBits = new Int32Array(this.regs.s.buffer);

  /** WFE ends on an event. If there is none to end, the event is kept for the next. */
  signalEvent() {
    if (this.waiting) this.waiting = false;
    else this.eventRegistered = true;
  }

  /** SEV signals every core, its own too. The SDK's timed waits count on that. */
  fireSEV() {
    this.signalEvent();
    this.otherCore.signalEvent();
  }

  /** An interrupt ends WFI even if PRIMASK holds it back, and under SEVONPEND it is an event. */
  setInterrupt(irq, level) {
    const { nvicPending, nvicEnabled, scr } = this.ppb();
    const [bank, bit] = [irq >> 5, 1 << (irq & 31)];
    if (level && !(nvicPending[bank] & bit)) {
      if (scr & SEVONPEND) this.signalEvent();
      if (nvicEnabled[bank] & bit) this.waiting = false;
    }
    super.setInterrupt(irq, level);
  }

  /** BKPT and UDF, which is how the firmware panics. rp2350js would run on. */
  onBreak() {
    throw new Error(`core ${this.coreIndex} halted at 0x${this.currentInstrAddr.toString(16)}`);
  }

  /** SMLAL and UMLAL. */
  executeLongMultiplyAdd(hw0, hw1) {
    const { r } = this.regs;
    const [low, high] = [hw1 >> 12, (hw1 >> 8) & 15];
    const factor = (index) => BigInt(hw0 & 0x20 ? r[index] : r[index] | 0);
    const sum = (BigInt(r[high]) << 32n) + BigInt(r[low]) + factor(hw0 & 15) * factor(hw1 & 15);
    r[low] = Number(BigInt.asUintN(32, sum));
    r[high] = Number(BigInt.asUintN(32, sum >> 32n));
    return 2;
  }

  /** LDAB, STLB and the exclusive forms, of which a store fails if the other core's came first. */
  executeLockByte(hw0, hw1) {
    const { r } = this.regs;
    const [address, data, status] = [r[hw0 & 15], hw1 >> 12, hw1 & 15];
    const [isLoad, isExclusive] = [hw0 & 0x10, hw1 & 0x40];
    if (isLoad) {
      r[data] = this.chip.readUint8(address);
      if (isExclusive) this.reservedAddress = address;
      return 2;
    }
    const succeeds = !isExclusive || this.reservedAddress === address;
    if (succeeds) {
      this.chip.writeUint8(address, r[data]);
      if (this.otherCore.reservedAddress === address) this.otherCore.reservedAddress = null;
    }
    if (isExclusive) [r[status], this.reservedAddress] = [succeeds ? 0 : 1, null];
    return 2;
  }

  executeFloat(hw0, hw1) {
    return executeFloat(this, hw0, hw1);
  }

  executeGpio(hw0, hw1) {
    return executeGpio(this, hw0, hw1);
  }
}

requireMethods(CortexM33Core.prototype, 'fireSEV', 'setInterrupt');

/** `_thread` restarts core 1 by setting FRCE_OFF.PROC1 and clearing it. rp2350js drops that bit. */
function connectPowerSwitch(mcu) {
  const psm = mcu.findPeripheral(PSM);
  override(psm, 'writeUint32', (stock) => (offset, value) => {
    if (offset !== FRCE_OFF) return stock(offset, value);
    if ((psm.frceOff ^ value) & PROC1) {
      // The boot ROM has core 1 wait for the salt that core 0 gave it at power-up, so that stays.
      const { rcpSalt, rcpSaltValid } = mcu.ppb.coreState[1];
      mcu.ppb.coreState[1] = { ...mcu.ppb.makeCoreState(1), rcpSalt, rcpSaltValid };
      mcu.core[1].reset();
      mcu.core[1].waiting = Boolean(value & PROC1);
    }
    psm.frceOff = value;
  });
}

export function correctCores(mcu) {
  const cores = [0, 1].map((index) => new Core(mcu, `core ${index}`, index));
  [cores[0].otherCore, cores[1].otherCore] = [cores[1], cores[0]];
  mcu.core = cores;
  mcu.reset();
  connectPowerSwitch(mcu);
}
