// The pins' pads: a record of their edges, and their way back in, which rp2350js lacks.

import { GPIOPinState } from 'rp2350js/gpio-pin.js';

import { after, override } from './override.mjs';

const { Low, High, InputPullUp, InputPullDown } = GPIOPinState;
const DRIVEN = { [Low]: false, [High]: true };
const PULLED = { [InputPullDown]: false, [InputPullUp]: true };
const IO_BANK0 = 0x40028000;
const PIN_COUNT = 30;

const withBit = (mask, index, value) => (mask & ~(1 << index)) | (value << index);

export class Pads {
  /** A bit for each pin that the chip drives high. */
  highPins = 0;
  /** By pin: the level that it is shorted to. */
  shorts = [];
  #signals = []; // By pin: the {level, alarm} of what drives it from outside.
  #inputs = 0;
  #watched = 0;
  #edges = [];
  #mcu;

  constructor(mcu, nowNs) {
    this.#mcu = mcu;
    const pins = mcu.gpio.slice(0, PIN_COUNT);
    for (const pin of pins) {
      pin.addListener((state) => {
        const highPins = withBit(this.highPins, pin.index, state === High);
        const isEdge = (highPins ^ this.highPins) & this.#watched;
        if (isEdge) this.#edges.push([nowNs(), pin.index, state === High]);
        this.highPins = highPins;
        this.#refresh(pin);
      });
      after(pin, 'refreshInput', () => this.#refresh(pin));
    }
    after(mcu.findPeripheral(IO_BANK0), 'writeUint32', () => {
      for (const pin of pins) this.#refresh(pin);
    });
    // rp2350js asks every pin for each sample that PIO takes, so the answer is kept ready here.
    override(mcu, 'gpioValues', (stock) => (first) => (first ? stock(first) : this.#inputs));
  }

  /** Returns a list that gets [time in ns, pin, high] for each coming edge of these pins. */
  record(indices) {
    this.#watched = indices.reduce((mask, index) => withBit(mask, index, true), 0);
    return (this.#edges = []);
  }

  short(index, level) {
    this.shorts[index] = level;
    this.#refresh(this.#mcu.gpio[index]);
  }

  play(index, timesNs) {
    const { clock, gpio } = this.#mcu;
    const startNs = clock.nanos;
    let flips = 0;
    const apply = () => {
      signal.level = flips % 2 === 1;
      this.#refresh(gpio[index]);
      if (flips < timesNs.length) signal.alarm.schedule(startNs + timesNs[flips++] - clock.nanos);
    };
    const signal = { alarm: clock.createAlarm(apply) };
    this.#signals[index]?.alarm.cancel();
    this.#signals[index] = signal;
    apply();
  }

  /** A pad reads the strongest of what is on it. One that floats keeps its level. */
  #refresh(pin) {
    const { index, lastValue: state, rawInputValue } = pin;
    const outside = this.#signals[index]?.level;
    const level = this.shorts[index] ?? DRIVEN[state] ?? outside ?? PULLED[state] ?? rawInputValue;
    if (level !== rawInputValue) pin.setInputValue(level);
    this.#inputs = withBit(this.#inputs, index, pin.inputValue);
  }
}
