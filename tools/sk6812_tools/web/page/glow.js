// Paints LEDs as they look in a dim room: a bright body in a halo. It needs no GPU.

// Lengths are in pitches, the distance from one LED to the next.
const BODY_RADIUS = 0.25;
const HALO_RADIUS = 1.75;
// A halo is smooth, so it is summed on a coarse grid, which the browser then enlarges.
const MOST_CELLS_PER_PITCH = 8;
const MOST_CELL_VISITS = 500_000;
const SMALLEST_CELL_PX = 3;
// Smaller bodies are squares, which are quick, and grow to make up for their faint halos.
const SMALLEST_ROUND_PX = 2.5;
const SQUARE_GROWTH = 1.4;

const UNLIT = "#171a20";
const ROOM = [5, 6, 9]; // The page's --stage.
const WHITE_DIE = [1, 0.82, 0.62]; // Slightly warm, to tell it from red + green + blue.
// An LED far outshines a screen, so a tenth of its light must still look bright there.
const STRENGTH_POWER = 0.45;
const HOT_SPOT = makeHotSpot(16);
const HOT_SPOT_POWER = 0.6;

const STEPS = 4096;
const table = (Kind, valueAt) => Kind.from({ length: STEPS + 1 }, (_, step) => valueAt(step / STEPS));
const toSrgb = (light) => (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
const SCREEN = table(Uint8ClampedArray, (light) => 255 * toSrgb(light));
// Like film, it saturates softly. Halos stay darker than bodies, however many overlap.
const HALO_FILM = table(Uint8ClampedArray, (light) => 255 * toSrgb(0.6 * -Math.expm1(-2.5 * light)));
// A halo's strength, by the square of the distance as a part of its radius.
const HALO = table(Float32Array, (part) => {
  const squared = part * HALO_RADIUS ** 2;
  return 0.5 * Math.exp(-squared / 0.085) + 0.016 * (1 - part) ** 4;
});

/** The linear red, green and blue of `count` LEDs, from 0 to 1. A level is a PWM's duty cycle. */
export function emittedLight({ levels, channels }, count) {
  const light = new Float32Array(3 * count);
  for (let led = 0; led < Math.min(count, levels.length / channels); led++) {
    const white = channels === 4 ? levels[4 * led + 3] : 0;
    const rgb = WHITE_DIE.map((share, die) => (levels[led * channels + die] + white * share) / 255);
    const peak = Math.max(...rgb);
    const gain = peak && Math.min(peak, 1) ** STRENGTH_POWER / peak;
    for (let die = 0; die < 3; die++) light[3 * led + die] = rgb[die] * gain;
  }
  return light;
}

export class Painter {
  #context;
  #halos = document.createElement("canvas").getContext("2d");
  #sums = new Float32Array();
  #image = null;

  constructor(canvas) {
    this.#context = canvas.getContext("2d", { alpha: false });
  }

  /** `layout` is in CSS pixels, of which the canvas has `width` by `height`. */
  paint(layout, light, width, height) {
    const context = this.#context;
    context.setTransform(context.canvas.width / width, 0, 0, context.canvas.height / height, 0, 0);
    context.globalCompositeOperation = "source-over";
    this.#paintHalos(layout, light, width, height);
    context.globalCompositeOperation = "screen"; // A dim LED does not hide a bright one behind it.
    for (const { index, x, y, scale } of layout.spots) {
      const rgb = light.subarray(3 * index, 3 * index + 3);
      this.#paintBody(x, y, layout.pitch * BODY_RADIUS * scale, rgb);
    }
  }

  #paintBody(x, y, radius, rgb) {
    const context = this.#context;
    const strength = Math.max(rgb[0], rgb[1], rgb[2]);
    context.fillStyle = strength ? cssColor(rgb) : UNLIT;
    if (radius < SMALLEST_ROUND_PX) {
      const half = radius * SQUARE_GROWTH;
      context.fillRect(x - half, y - half, 2 * half, 2 * half);
      return;
    }
    this.#fillCircle(x, y, radius);
    if (!strength) return;
    context.globalAlpha = strength ** HOT_SPOT_POWER;
    context.drawImage(HOT_SPOT, x - radius, y - radius, 2 * radius, 2 * radius);
    context.globalAlpha = 1;
  }

  #fillCircle(x, y, radius) {
    this.#context.beginPath();
    this.#context.arc(x, y, radius, 0, 2 * Math.PI);
    this.#context.fill();
  }

  #paintHalos({ pitch, spots }, light, width, height) {
    const affordable = Math.sqrt(MOST_CELL_VISITS / spots.length) / (2 * HALO_RADIUS);
    const cell = Math.max(SMALLEST_CELL_PX, pitch / Math.min(MOST_CELLS_PER_PITCH, affordable));
    const [columns, rows] = [Math.ceil(width / cell), Math.ceil(height / cell)];
    this.#clearGrid(columns, rows);
    for (const { index, x, y, scale } of spots) {
      const rgb = light.subarray(3 * index, 3 * index + 3);
      const radius = (HALO_RADIUS * pitch * scale) / cell;
      if (rgb[0] || rgb[1] || rgb[2]) this.#addHalo(x / cell - 0.5, y / cell - 0.5, radius, rgb);
    }
    const [sums, { data }] = [this.#sums, this.#image];
    for (let at = 0; at < sums.length; at += 4) {
      for (let die = 0; die < 3; die++) {
        data[at + die] = ROOM[die] + HALO_FILM[(Math.min(sums[at + die], 1) * STEPS) | 0];
      }
    }
    this.#halos.putImageData(this.#image, 0, 0);
    this.#context.drawImage(this.#halos.canvas, 0, 0, columns * cell, rows * cell);
  }

  #clearGrid(columns, rows) {
    if (this.#image?.width !== columns || this.#image.height !== rows) {
      Object.assign(this.#halos.canvas, { width: columns, height: rows });
      this.#image = new ImageData(columns, rows);
      this.#image.data.fill(255);
      this.#sums = new Float32Array(this.#image.data.length);
    }
    this.#sums.fill(0);
  }

  #addHalo(x, y, radius, [red, green, blue]) {
    const [sums, { width, height }] = [this.#sums, this.#image];
    const [left, right] = [Math.max(0, Math.ceil(x - radius)), Math.min(width - 1, x + radius)];
    const [top, bottom] = [Math.max(0, Math.ceil(y - radius)), Math.min(height - 1, y + radius)];
    const stepsPerSquare = STEPS / radius ** 2;
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const step = (((column - x) ** 2 + (row - y) ** 2) * stepsPerSquare) | 0;
        if (step >= STEPS) continue;
        const at = 4 * (row * width + column);
        sums[at] += red * HALO[step];
        sums[at + 1] += green * HALO[step];
        sums[at + 2] += blue * HALO[step];
      }
    }
  }
}

function cssColor(rgb) {
  const value = (die) => SCREEN[(rgb[die] * STEPS) | 0];
  return `rgb(${value(0)},${value(1)},${value(2)})`;
}

/** The eye sees the middle of a bright LED as white. */
function makeHotSpot(radius) {
  const canvas = document.createElement("canvas");
  canvas.width = canvas.height = 2 * radius;
  const context = canvas.getContext("2d");
  const gradient = context.createRadialGradient(radius, radius, 0, radius, radius, radius);
  for (const [at, opacity] of [[0, 1], [0.3, 0.85], [0.65, 0.25], [1, 0]]) {
    gradient.addColorStop(at, `rgb(255 255 255 / ${opacity})`);
  }
  context.fillStyle = gradient;
  context.fillRect(0, 0, 2 * radius, 2 * radius);
  return canvas;
}
