// The host's end of the board's USB serial port.

import { USBCDC } from 'rp2350js/usb/cdc.js';

import { override } from './override.mjs';

const SOF_RD = 0x48;
const DEV_SOF = 1 << 17;

export class SerialPort {
  connected = false;
  #output = [];
  #usb;
  #cdc;

  constructor(usb) {
    this.#usb = usb;
    this.#cdc = new USBCDC(usb);
    this.#cdc.onDeviceConnected = () => (this.connected = true);
    this.#cdc.onSerialData = (bytes) => this.#output.push(...bytes);
    override(usb, 'readUint32', (stock) => (offset) => {
      if (offset !== SOF_RD) return stock(offset);
      usb.intRaw &= ~DEV_SOF; // Reading the frame's number clears its interrupt.
      usb.checkInterrupts();
      return 0;
    });
  }

  /**
   * Due each millisecond. Offers the firmware `input`, and returns how many bytes there was room
   * for. rp2350js starts no frames, and MicroPython counts some before it sends its first output.
   */
  startFrame(input) {
    if (!this.connected) return 0;
    if (this.#usb.intEnable & DEV_SOF) {
      this.#usb.intRaw |= DEV_SOF;
      this.#usb.checkInterrupts();
    }
    const { size, itemCount } = this.#cdc.txFIFO;
    const taken = input.subarray(0, size - itemCount);
    for (const byte of taken) this.#cdc.sendSerialByte(byte);
    return taken.length;
  }

  takeOutput() {
    return this.#output.splice(0);
  }
}
