// MOSI. In rp2350js a transfer takes no time and moves no pin. MISO reads as zeros.

import { override } from './override.mjs';

const FUNCTION_SPI = 1;
const SPH = 1 << 7;
// With SPH clear, the controller lifts its chip select between frames. The length is assumed.
const PAUSE_BITS = 1.5;

/** Every fourth GPIO is a controller's TX, and the two controllers take turns in eights. */
const controllerOf = (index) => (index % 4 === 3 ? (index >> 3) & 1 : null);

class Shifter {
  level = false;
  #frame = 0;
  #bitsLeft = 0;
  #spi;
  #pins;
  #alarm;

  constructor(mcu, number) {
    this.#spi = mcu.spi[number];
    this.#pins = mcu.gpio.filter(({ index }) => controllerOf(index) === number);
    this.#alarm = mcu.clock.createAlarm(() => this.#shift());
    override(this.#spi, 'onTransmit', () => (frame) => {
      [this.#frame, this.#bitsLeft] = [frame, this.#spi.dataBits];
      this.#shift();
    });
  }

  #shift() {
    const spi = this.#spi;
    if (!this.#bitsLeft) return spi.completeTransmit(0);
    this.level = Boolean((this.#frame >> --this.#bitsLeft) & 1);
    for (const pin of this.#pins) pin.checkForUpdates();
    const pauses = !this.#bitsLeft && !(spi.control0 & SPH);
    this.#alarm.schedule(((pauses ? 1 + PAUSE_BITS : 1) * 1e9) / spi.clockFrequency);
  }
}

export function connectSpi(mcu) {
  const shifters = [new Shifter(mcu, 0), new Shifter(mcu, 1)];
  const shifterOn = (pin) =>
    mcu.gpio[pin].functionSelect === FUNCTION_SPI ? shifters[controllerOf(pin)] : undefined;
  override(mcu, 'gpioRawOutputEnable', (stock) => (pin) => Boolean(shifterOn(pin)) || stock(pin));
  override(mcu, 'gpioRawOutputValue', (stock) => (pin) => shifterOn(pin)?.level ?? stock(pin));
}
