// When each state machine runs. What an instruction does is left to rp2350js.
//
// There, a stalled instruction ends the moment that its cause does, and the next one may run in
// the same cycle. On the chip, it is tried again on each tick of the machine's divided clock, and
// the tick on which it succeeds is its own. Also, rp2350js moves all the edges that fall within
// one CPU instruction to its start, and visits every machine in every cycle, which is slow.

import { WaitType } from 'rp2350js/peripherals/pio.js';

import { after, override } from './override.mjs';

const STEPS_PER_CYCLE = 256; // CLKDIV has eight bits of fraction.
const SM_INSTR = 0x10; // From the start of a machine's registers.
const EXEC_STALLED = 1 << 31;

/** The divided clock of one state machine. */
class Ticker {
  /** The cycle of its next instruction; Infinity while it is stopped, or stalled with no news. */
  dueCycle = Infinity;
  #tick = 0; // The time of a tick, in steps. The others lie whole periods away.
  #executing = false;
  #machine;
  #scheduler;
  #retry;

  constructor(machine, scheduler) {
    this.#machine = machine;
    this.#scheduler = scheduler;
    // rp2350js calls this from within an instruction, and whenever a FIFO, pin or flag changes.
    override(machine, 'checkWait', (stock) => {
      this.#retry = stock;
      return () => (this.#executing ? stock() : this.wake());
    });
    after(machine, 'restart', () => (this.dueCycle = Infinity));
    after(machine, 'clkDivRestart', () => {
      this.#tick = scheduler.cycle * STEPS_PER_CYCLE;
      this.dueCycle = Infinity;
    });
    override(machine, 'writeUint32', (stock) => (offset, value) => {
      if (offset === SM_INSTR) this.#abandonStall();
      this.#executing = true;
      stock(offset, value);
      this.#executing = false;
    });
  }

  /** Has an enabled machine run on its next tick, unless it is in a delay. */
  wake() {
    const { enabled, clockDiv } = this.#machine;
    if (!enabled) {
      this.dueCycle = Infinity;
    } else if (this.dueCycle === Infinity) {
      const now = this.#scheduler.cycle * STEPS_PER_CYCLE;
      this.#skip(Math.floor((now - this.#tick) / clockDiv) + 1);
      this.#scheduler.dueCycle = Math.min(this.#scheduler.dueCycle, this.dueCycle);
    }
  }

  run() {
    const machine = this.#machine;
    this.#executing = true;
    if (machine.waiting) {
      this.#retry();
    } else {
      machine.pc = machine.nextPC & 31;
      machine.nextPC = machine.pc === machine.wrapTop ? machine.wrapBottom : machine.pc + 1;
      machine.executeInstruction(machine.pio.instructions[machine.pc]);
    }
    this.#executing = false;
    if (machine.waiting) this.dueCycle = Infinity;
    else this.#skip(1 + machine.remainingDelay);
    machine.remainingDelay = 0;
  }

  #skip(ticks) {
    this.#tick += ticks * this.#machine.clockDiv;
    this.dueCycle = Math.ceil(this.#tick / STEPS_PER_CYCLE);
  }

  /** An instruction from the CPU runs in place of a stalled one, which is then fetched again. */
  #abandonStall() {
    const machine = this.#machine;
    if (!machine.waiting) return;
    if (!(machine.execCtrl & EXEC_STALLED)) machine.nextPC = machine.pc;
    // rp2350js counts the OSR as full from the moment that it begins to wait for a word.
    if ([WaitType.Out, WaitType.txFIFO].includes(machine.waitType)) machine.outputShiftCount = 32;
    machine.execCtrl &= ~EXEC_STALLED;
    machine.waiting = false;
  }
}

export class PioScheduler {
  /** No machine has anything to do before this cycle. */
  dueCycle = Infinity;
  #blocks;
  #clock;
  #tickers;

  constructor(mcu, clock) {
    this.#blocks = mcu.pio;
    this.#clock = clock;
    this.#tickers = mcu.pio.flatMap(({ machines }) => machines.map((m) => new Ticker(m, this)));
    for (const block of mcu.pio) {
      after(block, 'writeUint32', () => {
        // One write can start or stop any block's machines, or move a stopped one's pins.
        for (const ticker of this.#tickers) ticker.wake();
        block.checkChangedPins();
      });
    }
  }

  get cycle() {
    return this.#clock.cycle;
  }

  /** Runs the machines that are due now. All of them see the pins as they were before. */
  runDue() {
    const { cycle } = this;
    this.dueCycle = Infinity;
    for (const ticker of this.#tickers) {
      if (ticker.dueCycle <= cycle) ticker.run();
      if (ticker.dueCycle < this.dueCycle) this.dueCycle = ticker.dueCycle;
    }
    for (const block of this.#blocks) block.checkChangedPins();
  }
}
