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
    const clock = this.#clock;
    while (this.nowNs < endNs && !this.watchdogFired) {
      // A core's `cycles` is when it has done its last instruction.
      const core = core1.waiting || (!core0.waiting && core0.cycles <= core1.cycles) ? core0 : core1;
      if (core.waiting) {
        this.#advanceTo(Math.min(this.#pio.dueCycle, clock.nextAlarmCycle(endNs - this.#startNs)));
        continue;
      }
      if (core.cycles > clock.cycle) this.#advanceTo(core.cycles);
      core.cycles = clock.cycle;
      mcu.currentCore = core.coreIndex;
      core.executeInstruction();
    }
  }

  #advanceTo(cycle) {
    while (this.#pio.dueCycle <= cycle) {
      this.#clock.advanceTo(this.#pio.dueCycle);
      this.#pio.runDue();
    }
    this.#clock.advanceTo(cycle);
  }
}
