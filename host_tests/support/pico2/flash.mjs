// The direct mode of the QMI, and a flash chip behind it. rp2350js discards what is sent that way,
// so no file could be written. Here a write or an erase takes no time.

import { override } from './override.mjs';

const IO_QSPI = 0x40030000;
const SD1_CTRL = 0x2c;
const QMI = 0x400d0000;
const [DIRECT_CSR, DIRECT_TX, DIRECT_RX] = [0x00, 0x04, 0x08];
const [EN, ASSERT_CS0N, RXEMPTY] = [1 << 0, 1 << 2, 1 << 16];
const [DWIDTH, NOPUSH] = [1 << 18, 1 << 20];

// Commands of a 25-series flash.
const PAGE_PROGRAM = 0x02;
const ERASED_BYTES = { 0x20: 4 << 10, 0xd8: 64 << 10 };
const PAGE_BYTES = 256;

function obey(flash, [command, high, middle, low, ...data]) {
  const address = (high << 16) | (middle << 8) | low;
  if (command === PAGE_PROGRAM) {
    // Programming only clears bits, and wraps around within its page.
    const page = address & -PAGE_BYTES;
    data.forEach((byte, index) => (flash[page + ((address + index) % PAGE_BYTES)] &= byte));
  } else if (command in ERASED_BYTES) {
    const start = address & -ERASED_BYTES[command];
    flash.fill(0xff, start, start + ERASED_BYTES[command]);
  }
}

export function connectFlash(mcu) {
  // The boot ROM takes an override of this pin as an order to abort, and it would read as all ones.
  override(mcu.findPeripheral(IO_QSPI), 'readUint32', (stock) => (offset) =>
    offset === SD1_CTRL ? 0 : stock(offset),
  );

  const qmi = mcu.findPeripheral(QMI);
  const queued = []; // Words of DIRECT_TX, which wait until direct mode is on.
  let message = []; // The bytes since the chip was selected.
  let unread = 0; // Every reply is 0, which as a status means "ready".

  override(qmi, 'readUint32', (stock) => (offset) => {
    if (offset === DIRECT_RX && unread) unread--;
    return offset === DIRECT_CSR && unread ? stock(offset) & ~RXEMPTY : stock(offset);
  });

  override(qmi, 'writeUint32', (stock) => (offset, value) => {
    if (offset === DIRECT_TX) queued.push(value);
    else stock(offset, value);
    for (const word of qmi.directCsr & EN ? queued.splice(0) : []) {
      message.push(word & 0xff);
      if (word & DWIDTH) message.push((word >> 8) & 0xff);
      if (!(word & NOPUSH)) unread++;
    }
    if (!(qmi.directCsr & ASSERT_CS0N)) {
      if (offset === DIRECT_CSR) obey(mcu.flash, message);
      message = [];
    }
  });
}
