// A button for each input pin, and a slider for each ADC.

import { byId, fromTemplate, setChildren, setText } from "./dom.js";

// A tap on a touchpad takes no time at all, and a script would take it for a bounce.
const SHORTEST_PRESS_MS = 100;
const DIGIT_KEYS = 9;

class Button {
  element = fromTemplate("button");
  #holders = new Set(); // The pointers and keys that are down on it.
  #held = false;
  #pressedAt = 0;
  #release = null;
  #send;

  constructor(send) {
    this.#send = send;
    const { element } = this;
    element.onpointerdown = (event) => {
      if (event.button !== 0) return;
      element.setPointerCapture(event.pointerId);
      this.hold(event.pointerId);
    };
    element.onpointerup = element.onpointercancel = (event) => this.letGo(event.pointerId);
    element.onkeydown = (event) => {
      if (event.key === " " || event.key === "Enter") this.hold(event.code);
    };
    element.oncontextmenu = (event) => event.preventDefault(); // A long touch opens one.
    element.onclick = (event) => {
      if (event.detail > 0 || this.#held) return;
      this.hold("click"); // From a screen reader, which sends neither keys nor pointers.
      this.letGo("click");
    };
  }

  hold(holder) {
    this.#holders.add(holder);
    if (this.#release !== null) this.#set(false); // A quick second press is one of its own.
    this.#set(true);
  }

  letGo(holder) {
    if (!this.#holders.delete(holder) || this.#holders.size) return;
    const leftMs = this.#pressedAt + SHORTEST_PRESS_MS - performance.now();
    this.#release = setTimeout(() => this.#set(false), leftMs);
  }

  letAllGo() {
    this.#holders.clear();
    this.#set(false);
  }

  #set(held) {
    clearTimeout(this.#release);
    this.#release = null;
    if (held === this.#held) return;
    this.#held = held;
    if (held) this.#pressedAt = performance.now();
    this.element.setAttribute("aria-pressed", held);
    this.#send({ held });
  }
}

class Slider {
  element = fromTemplate("slider");
  #input = this.element.querySelector("input");
  #unanswered = 0;

  constructor(send) {
    this.#input.oninput = async () => {
      this.#showValue();
      this.#unanswered += 1;
      await send({ level: this.#input.valueAsNumber });
      this.#unanswered -= 1;
    };
  }

  /** Follows another page, or the script's own curve, unless the user is moving it. */
  follow(level) {
    if (this.#unanswered || this.#input.matches(":active")) return;
    this.#input.value = level;
    this.#showValue();
  }

  #showValue() {
    setText(this.element.querySelector("output"), `${(this.#input.value * 100).toFixed(1)}%`);
  }
}

export class Controls {
  #page = null;
  #buttons = new Map();
  #sliders = new Map();
  #lastRequest = Promise.resolve();

  constructor() {
    addEventListener("keydown", (event) => {
      const digit = event.code.match(/^(?:Digit|Numpad)([1-9])$/)?.[1];
      if (!digit || event.ctrlKey || event.metaKey || event.altKey) return;
      [...this.#buttons.values()][digit - 1]?.hold(event.code);
    });
    addEventListener("keyup", ({ code }) => this.#buttons.forEach((button) => button.letGo(code)));
    // A key that comes up in another window sends this one nothing.
    addEventListener("blur", () => this.#buttons.forEach((button) => button.letAllGo()));
  }

  /** Takes the name that the server knows this page by. */
  connect(page) {
    this.#page = page;
    this.#buttons.forEach((button) => button.letAllGo());
  }

  showInputs({ buttons, sliders }) {
    const before = this.#buttons;
    this.#buttons = this.#arrange(byId("buttons"), before, buttons, Button);
    this.#sliders = this.#arrange(byId("sliders"), this.#sliders, sliders, Slider);
    before.forEach((button, pin) => this.#buttons.has(pin) || button.letAllGo());
    [...this.#buttons.values()].forEach(({ element }, index) => {
      setText(element.querySelector("kbd"), index < DIGIT_KEYS ? `${index + 1}` : "");
    });
    for (const { pin, level } of sliders) this.#sliders.get(pin).follow(level);
    byId("inputs").hidden = !buttons.length && !sliders.length;
  }

  #arrange(parent, before, inputs, Kind) {
    const controls = new Map();
    for (const { pin, label } of inputs) {
      const control = before.get(pin) ?? new Kind((change) => this.#send({ pin, ...change }));
      setText(control.element.querySelector("span"), label);
      controls.set(pin, control);
    }
    setChildren(parent, [...controls.values()].map(({ element }) => element));
    return controls;
  }

  /** Requests go one at a time, so that a release cannot overtake its press. */
  #send(change) {
    const body = JSON.stringify({ page: this.#page, ...change });
    this.#lastRequest = this.#lastRequest
      .then(() => fetch("controls", { method: "POST", body }))
      .catch(() => {}); // The event stream breaks too, and the page then says so.
    return this.#lastRequest;
  }
}
