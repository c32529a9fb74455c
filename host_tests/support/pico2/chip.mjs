// One RP2350 from one reset to the next, and the loop that runs it.

import { RP2350 } from 'rp2350js/rp2350.js';

import { SystemClock } from './clock.mjs';
import { correctCores } from './core.mjs';
import { connectFlash } from './flash.mjs';
import { Pads } from './pads.mjs';
import { PioScheduler } from './pio.mjs';
import { connectSpi } from './spi.mjs';
import { SerialPort } from './usb.mjs';

// Firmware touches many registers that rp2350js lacks, and each would log a warning.
const LOGGER = {
  debug() {},
  info() {},
  warn() {},
  error(part, message) {
    throw new Error(`${part}: ${message}`);
  },
};

export class Chip {
  watchdogFired = false;
  #mcu = new RP2350({ coreArch: 'arm' });
  #startNs;
  #clock;
  #pio;

  constructor(flash, startNs = 0) {
    const mcu = this.#mcu;
    mcu.logger = LOGGER;
    mcu.flash.set(flash);
    mcu.watchdog.onWatchdogTrigger = () => (this.watchdogFired = true);
    correctCores(mcu);
    connectFlash(mcu);
    connectSpi(mcu);
    this.#startNs = startNs;
    this.#clock = new SystemClock(mcu);
    this.#pio = new PioScheduler(mcu, this.#clock);
    this.pads = new Pads(mcu, () => this.nowNs);
    this.serial = new SerialPort(mcu.usbCtrl);
  }

  get nowNs() {
    return this.#startNs + this.#mcu.clock.nanos;
  }

  get flash() {
    return this.#mcu.flash;
  }

  /** A new chip, as rp2350js resets few of its peripherals. The flash is kept, and time goes on. */
  afterReset() {
    const next = new Chip(this.flash, this.nowNs);
    next.pads.shorts = this.pads.shorts;
    if (this.watchdogFired) {
      const { reason, scratchData } = this.#mcu.watchdog;
      Object.assign(next.#mcu.watchdog, { reason, scratchData });
    }
    return next;
  }

  /** Runs until `endNs`, or until the watchdog fires. */
  runUntil(endNs) {
    const mcu = this.#mcu;
    const [core0, core1] = mcu.core;
    const [clock, pio] = [this.#clock, this.#pio];
    while (this.nowNs < endNs && !this.watchdogFired) {
      // A core's `cycles` is when it will have done its last instruction.
      const isCore0Next = core1.waiting || (!core0.waiting && core0.cycles <= core1.cycles);
      const core = isCore0Next ? core0 : core1;
      const goal = core.waiting ? clock.cycleAt(endNs - this.#startNs) : core.cycles;
      if (goal > clock.cycle) {
        clock.advanceToward(Math.min(goal, pio.dueCycle));
        if (pio.dueCycle <= clock.cycle) pio.runDue();
      }
      if (!core.waiting && core.cycles <= clock.cycle) {
        core.cycles = clock.cycle;
        mcu.currentCore = core.coreIndex;
        core.executeInstruction();
      }
    }
  }
}
