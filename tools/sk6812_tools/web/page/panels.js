// A figure for each strip, ring, matrix or map.

import { fromTemplate, setChildren, setText } from "./dom.js";
import { Painter, emittedLight } from "./glow.js";
import { Solid, layOutFlat, layOutStrip, spans } from "./layout.js";

const RADIANS_PER_PIXEL = 0.008;
const ARROWS = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] };

// By label, so that a map stays as it was turned when the script restarts.
const cameras = new Map();

class Panel {
  element = fromTemplate("panel");
  #canvas = this.element.querySelector("canvas");
  #painter = new Painter(this.#canvas);
  #resizing = new ResizeObserver(([entry]) => this.#resize(entry.contentRect));
  #shape;
  #solid = null;
  #size = null;
  #layout = null;
  #frame = { levels: new Uint8Array(), channels: 3 };
  #pointer = null;
  #drawing = null;

  constructor(shape) {
    this.#shape = shape;
    const { label, kind, count, places } = shape;
    if (places[0]?.length === 3) this.#makeTurnable();
    const leds = `${count.toLocaleString("en")} LED${count === 1 ? "" : "s"}`;
    const [spanX, spanY] = spans(places);
    this.element.classList.add(kind);
    this.element.classList.toggle("wide", kind === "strip" || (!this.#solid && spanX > 2 * spanY));
    setText(this.element.querySelector("b"), label);
    setText(this.element.querySelector(".about"), this.#solid ? `${leds} · drag to turn` : leds);
    this.#canvas.setAttribute("aria-label", `${label}: ${leds}`);
    this.#canvas.onpointermove = (event) => this.#point({ x: event.offsetX, y: event.offsetY });
    this.#canvas.onpointerleave = () => this.#point(null);
    this.#resizing.observe(this.#canvas);
  }

  show({ levels, channels }) {
    this.#frame = { levels: Uint8Array.from(atob(levels), (byte) => byte.charCodeAt(0)), channels };
    this.#drawSoon();
  }

  close() {
    this.#resizing.disconnect();
  }

  #makeTurnable() {
    const [canvas, { label, places }] = [this.#canvas, this.#shape];
    this.#solid = new Solid(places);
    if (!cameras.has(label)) cameras.set(label, { turn: 0.35, tilt: 0.26 });
    let last = null;
    canvas.tabIndex = 0;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      last = event;
    };
    canvas.addEventListener("pointermove", (event) => {
      if (!canvas.hasPointerCapture(event.pointerId)) return;
      this.#turn(event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    });
    canvas.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      this.#turn(...ARROWS[event.key]);
    };
  }

  /** The near side follows the pointer, so the camera goes the other way. */
  #turn(rightPx, downPx) {
    const camera = cameras.get(this.#shape.label);
    camera.turn -= rightPx * RADIANS_PER_PIXEL;
    camera.tilt += downPx * RADIANS_PER_PIXEL;
    camera.tilt = Math.min(Math.max(camera.tilt, -Math.PI / 2), Math.PI / 2);
    this.#layout = null;
    this.#drawSoon();
  }

  #resize({ width, height }) {
    this.#size = width && height ? [width, height] : null;
    this.#canvas.width = Math.round(width * devicePixelRatio);
    this.#canvas.height = Math.round(height * devicePixelRatio);
    this.#layout = null;
    this.#draw(); // At once, as a canvas that is resized goes blank.
  }

  #drawSoon() {
    this.#drawing ??= requestAnimationFrame(() => {
      this.#drawing = null;
      this.#draw();
    });
  }

  #draw() {
    if (!this.#size) return;
    this.#layout ??= this.#layOut();
    this.#painter.paint(this.#layout, emittedLight(this.#frame, this.#shape.count), ...this.#size);
    this.#point(this.#pointer);
  }

  #layOut() {
    const { label, kind, count, places } = this.#shape;
    if (this.#solid) return this.#solid.layOut(cameras.get(label), ...this.#size);
    return kind === "strip" ? layOutStrip(count, ...this.#size) : layOutFlat(places, ...this.#size);
  }

  /** Names the LED under the pointer, and gives its levels. */
  #point(pointer) {
    this.#pointer = pointer;
    const isUnder = ({ x, y }) => Math.hypot(x - pointer.x, y - pointer.y) < this.#layout.pitch / 2;
    const spot = pointer && this.#layout?.spots.findLast(isUnder);
    let text = "";
    if (spot) {
      const { levels, channels } = this.#frame;
      const own = levels.subarray(spot.index * channels, (spot.index + 1) * channels);
      text = `LED ${spot.index}: ${own.length ? `(${own.join(", ")})` : "no data"}`;
    }
    setText(this.element.querySelector(".pointed"), text);
  }
}

export class Panels {
  #parent;
  #panels = [];

  constructor(parent) {
    this.#parent = parent;
  }

  showShapes(shapes) {
    this.#panels.forEach((panel) => panel.close());
    this.#panels = shapes.map((shape) => new Panel(shape));
    setChildren(this.#parent, this.#panels.map(({ element }) => element));
  }

  /** A frame for each shape, in their order. */
  showFrames(frames) {
    frames.forEach((frame, index) => this.#panels[index].show(frame));
  }
}
