// clk_sys and clk_peri. In rp2350js both stay at 125 MHz, whatever the firmware selects.

import { after, override } from './override.mjs';

const CLOCKS = 0x40010000;
const PLL_SYS = 0x40050000;
const CLK_PERI_CTRL = 0x48;
const SRC_IS_AUX = 1;
const PLL_USB_HZ = 48e6;
const CRYSTAL_HZ = 12e6; // It stands in for the ring oscillator too.

const auxSource = (control) => (control >> 5) & 7;

/** Counts the cycles of clk_sys, and keeps rp2350js's time and alarms in step with them. */
export class SystemClock {
  cycle = 0;
  #mcu;
  // Time is reckoned from the last change of frequency, so that rounding errors do not add up.
  #baseCycle = 0;
  #baseNs = 0;
  #cycleNs = 1e9 / CRYSTAL_HZ;

  constructor(mcu) {
    this.#mcu = mcu;
    const clocks = mcu.findPeripheral(CLOCKS);
    const pll = mcu.findPeripheral(PLL_SYS);
    let periControl = 0;
    override(clocks, 'readUint32', (stock) => (offset) =>
      offset === CLK_PERI_CTRL ? periControl : stock(offset),
    );
    after(clocks, 'writeUint32', (offset, value) => {
      if (offset === CLK_PERI_CTRL) periControl = value;
      const plls = [pll.foutpostdiv, PLL_USB_HZ];
      const auxHz = plls[auxSource(clocks.sysCtrl)] ?? CRYSTAL_HZ;
      this.#setFrequency(clocks.sysCtrl & SRC_IS_AUX ? auxHz : CRYSTAL_HZ);
      mcu.clkPeri = [mcu.clkSys, ...plls][auxSource(periControl)] ?? CRYSTAL_HZ;
    });
  }

  /** The first coming cycle that is not before `timeNs`. */
  cycleAt(timeNs) {
    const cycle = this.#baseCycle + Math.ceil((timeNs - this.#baseNs) / this.#cycleNs);
    return Math.max(cycle, this.cycle + 1);
  }

  /** Goes on to the cycle `goal`, but no further than that of the next alarm. */
  advanceToward(goal) {
    const { clock } = this.#mcu;
    const alarmNs = clock.nextAlarm?.nanos ?? Infinity;
    const cycle = alarmNs < this.#timeOf(goal) ? Math.min(goal, this.cycleAt(alarmNs)) : goal;
    this.cycle = cycle - 1; // So that a state machine which an alarm wakes can run in this cycle.
    clock.tick(this.#timeOf(cycle) - clock.nanos);
    this.cycle = cycle;
  }

  #timeOf(cycle) {
    return this.#baseNs + (cycle - this.#baseCycle) * this.#cycleNs;
  }

  #setFrequency(hz) {
    const mcu = this.#mcu;
    this.#baseCycle = this.cycle;
    this.#baseNs = mcu.clock.nanos;
    this.#cycleNs = 1e9 / hz;
    mcu.clkSys = hz;
    for (const { systickTimer } of mcu.ppb.coreState) systickTimer.frequency = hz;
  }
}
