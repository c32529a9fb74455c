// The pins' pads: a record of their edges, and their way back in, which rp2350js lacks.

import { GPIOPinState } from 'rp2350js/gpio-pin.js';

import { after, override } from './override.mjs';

const { High, Input, InputPullUp } = GPIOPinState;
const IO_BANK0 = 0x40028000;
const PIN_COUNT = 30;

export class Pads {
  /** A bit for each pin that the chip drives high. */
  highPins = 0;
  #inputs = 0;
  #watched = 0;
  #edges = [];
  #nowNs;

  constructor(mcu, nowNs) {
    this.#nowNs = nowNs;
    const pins = mcu.gpio.slice(0, PIN_COUNT);
    for (const pin of pins) {
      pin.addListener((state) => this.#onChange(pin, state));
      after(pin, 'refreshInput', () => this.#noteInput(pin));
    }
    // rp2350js asks every pin for each sample that PIO takes, so the answer is kept ready here.
    after(mcu.findPeripheral(IO_BANK0), 'writeUint32', () => {
      for (const pin of pins) this.#noteInput(pin);
    });
    override(mcu, 'gpioValues', (stock) => (first) => (first ? stock(first) : this.#inputs));
  }

  /** Returns a list that gets [time in ns, pin, high] for each coming edge of `pins`. */
  record(pins) {
    this.#watched = pins.reduce((mask, pin) => mask | (1 << pin), 0);
    return (this.#edges = []);
  }

  #onChange(pin, state) {
    const bit = 1 << pin.index;
    if ((state === High) !== Boolean(this.highPins & bit)) {
      this.highPins ^= bit;
      if (this.#watched & bit) this.#edges.push([this.#nowNs(), pin.index, state === High]);
    }
    // A pad reads what is on it: its own output, or else its pull. A floating one keeps its level.
    const level = state === High || state === InputPullUp;
    if (state !== Input && level !== pin.rawInputValue) {
      pin.setInputValue(level);
      this.#noteInput(pin);
    }
  }

  #noteInput({ index, inputValue }) {
    this.#inputs = (this.#inputs & ~(1 << index)) | (inputValue << index);
  }
}
