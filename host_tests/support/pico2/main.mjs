// Usage: node main.mjs FOLDER_OF_RP2350JS
//
// Each line of input is a JSON object that names one of `calls`, and gets one line in reply. A
// first reply says that the core has loaded. A failure is {error}, and bytes travel as base64.
// The process ends with its input.

import { register } from 'node:module';
import { createInterface } from 'node:readline';

let Chip;
let chip;

const decode = (text) => Buffer.from(text, 'base64');
const encode = (bytes) => Buffer.from(bytes).toString('base64');
const state = () => ({
  now_ns: chip.nowNs,
  high_pins: chip.pads.highPins,
  serial_is_up: chip.serial.connected,
});

const calls = {
  switch_on({ flash }) {
    chip = new Chip(decode(flash));
    return state();
  },

  run({ until_ns, serial, watched }) {
    const serial_taken = chip.serial.startFrame(decode(serial));
    const edges = chip.pads.record(watched);
    chip.runUntil(until_ns);
    const output = encode(chip.serial.takeOutput());
    const was_reset = chip.watchdogFired;
    if (was_reset) chip = chip.afterReset();
    return { ...state(), serial: output, serial_taken, edges, was_reset };
  },

  reset() {
    chip = chip.afterReset();
    return state();
  },

  short: ({ pin, level }) => chip.pads.short(pin, level),
  play: ({ pin, times_ns }) => chip.pads.play(pin, times_ns),
  read_flash: ({ size }) => ({ flash: encode(chip.flash.subarray(0, size)) }),
};

function reply(fields) {
  const { user, system } = process.cpuUsage();
  process.stdout.write(JSON.stringify({ ...fields, cpu_s: (user + system) / 1e6 }) + '\n');
}

try {
  register('./loader.mjs', import.meta.url, { data: process.argv[2] });
  ({ Chip } = await import('./chip.mjs'));
  reply({});
  for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    reply(calls[request.call](request));
  }
} catch (error) {
  reply({ error: error.stack });
}
