// The lamp's page. It shows what /lamp tells, and sends changes there. Names from the lamp only
// ever become text nodes.
"use strict";

const SEND_MS = 120; // A slider that is dragged sends this often.
const SETTLE_MS = 800; // For this long afterwards, the lamp's answers do not move it.
const POLL_MS = 3000;
const TIMERS = { "15 min": 900, "30 min": 1800, "1 hour": 3600, "2 hours": 7200, Never: 0 };

let lamp; // Its state, as last told.
let toldAt = 0;
let zoneName = null; // The chosen zone, or null for all.
let socket = null;
let unsent = null;
let isSending = false;

const byId = (id) => document.getElementById(id);
const title = (name) => name[0].toUpperCase() + name.slice(1).replaceAll("_", " ");
const percent = (share) => `${Math.round(100 * share)}%`;
const zone = () =>
  lamp.zones.find((each) => (zoneName === null ? each.on : each.name === zoneName)) ??
  lamp.zones[0];

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// Talking to the lamp

function hear(message) {
  if (message.error) {
    byId("problem").textContent = message.error;
  } else {
    lamp = message;
    toldAt = Date.now();
    show();
  }
}

async function request(options) {
  try {
    hear(await (await fetch("lamp", { signal: AbortSignal.timeout(5000), ...options })).json());
  } catch {
    byId("status").textContent = "No answer from the lamp";
  }
}

// Only the latest of several quick changes to one thing is sent.
async function send(changes) {
  const kind = (each) => JSON.stringify(each, (_, value) => (typeof value === "number" ? 0 : value));
  byId("problem").textContent = "";
  unsent = [...(unsent ?? []).filter((each) => kind(each) !== kind(changes)), changes];
  if (isSending) return;
  isSending = true;
  while (unsent.length) {
    const body = JSON.stringify(unsent.shift());
    if (socket?.readyState === WebSocket.OPEN) socket.send(body);
    else await request({ method: "POST", body });
    await new Promise((resume) => setTimeout(resume, SEND_MS));
  }
  isSending = false;
}

const change = (fields) => send(zoneName === null ? fields : { zones: { [zoneName]: fields } });
const light = (fields) => change({ on: true, ...fields });

// The lamp has few WebSockets, so a hidden page gives its own back. Without one, it polls.
async function stayInTouch() {
  if (document.hidden) return socket?.close();
  // Only an answer shows that the lamp still has power.
  if (socket?.readyState === WebSocket.OPEN && Date.now() - toldAt < 3 * POLL_MS) {
    return socket.send("{}");
  }
  socket?.close();
  socket = null;
  await request();
  if (socket) return;
  socket = new WebSocket(new URL("lamp/ws", location).href.replace("http", "ws"));
  socket.onmessage = (event) => hear(JSON.parse(event.data));
}

// Colors

function fromHue(hue, saturation) {
  const part = (n, k = (n + hue / 60) % 6) => Math.max(0, Math.min(k, 4 - k, 1));
  return [5, 3, 1].map((n) => Math.round(255 * (1 - saturation * part(n))));
}

function toHue([r, g, b]) {
  const most = Math.max(r, g, b);
  const span = most - Math.min(r, g, b);
  if (!span) return [Number(byId("hue").value), 0];
  const sixths = most === r ? (g - b) / span : most === g ? (b - r) / span + 2 : (r - g) / span + 4;
  return [(60 * sixths + 360) % 360, span / most];
}

// Roughly how the zone looks on a screen.
function screenColor({ color, kelvin }) {
  if (color) return color.slice(0, 3).map((value) => Math.min(255, value + (color[3] ?? 0)));
  const coolness = Math.max(0, Math.min(1, (kelvin - 2000) / 4500));
  return [255, 150 + 100 * coolness ** 0.7, 45 + 205 * coolness].map(Math.round);
}

function toHex(color) {
  if (Array.isArray(color)) color = (color[0] << 16) | (color[1] << 8) | color[2];
  if (typeof color === "number") return "#" + (color & 0xffffff).toString(16).padStart(6, "0");
  return /^#[\da-f]{6}$/i.test(color) ? color : "#ffffff";
}

// Controls. Each is a row with a method `show`, which brings it up to date.

function row(name, input, write, update) {
  const reading = element("span", { ariaHidden: "true" });
  const made = element("label", { className: "row" }, element("span", {}, name), reading, input);
  let touchedAt = 0;
  let timer;
  input.oninput = () => {
    touchedAt = Date.now();
    clearTimeout(timer);
    timer = setTimeout(show, SETTLE_MS + 50);
    write(reading);
  };
  made.show = () => Date.now() - touchedAt > SETTLE_MS && update(reading);
  return made;
}

// With `log`, equal steps multiply the value.
function slider(name, { id = "", min, max, step, log, text = String }, read, write) {
  const scale = log ? Math.log2 : Number;
  const range = { min: scale(min), max: scale(max), step: log ? 0.125 : step };
  const input = element("input", { type: "range", id, ...range });
  const tell = (reading, value) => (reading.textContent = input.ariaValueText = text(value));
  const send = (reading) => {
    const value = log ? Math.min(max, Math.max(min, Math.round(2 ** input.value))) : +input.value;
    tell(reading, value);
    write(value);
  };
  return row(name, input, send, (reading) => {
    if (read() !== null) input.value = scale(read());
    tell(reading, read());
  });
}

function lightRows() {
  const share = { max: 1, step: 0.01, text: percent };
  const hue = () => toHue(screenColor(zone()));
  const kelvin = (value) => (value ? `${value} K` : "not in use");
  return [
    slider("Brightness", { id: "brightness", min: 0.01, ...share },
      () => (zoneName === null ? lamp : zone()).brightness, (brightness) => light({ brightness })),
    slider("Warm to cool", { id: "kelvin", min: 2000, max: 6500, step: 100, text: kelvin },
      () => zone().kelvin, (kelvin) => light({ kelvin })),
    slider("Color", { id: "hue", min: 0, max: 360, step: 3, text: (v) => `${Math.round(v)}°` },
      () => hue()[0], (value) => light({ color: fromHue(value, (zone().color && hue()[1]) || 1) })),
    slider("Saturation", { id: "saturation", min: 0, ...share },
      () => hue()[1], (value) => light({ color: fromHue(+byId("hue").value, value) })),
  ];
}

// An option may allow far more than is of use, so its slider keeps near the default.
function sliderRange({ name, kind, default: usual, least, most }) {
  if (name.endsWith("_ms") && usual > 0) {
    const text = (ms) => `${+(ms / 1000).toPrecision(2)} s`;
    const [min, max] = [Math.max(least, Math.ceil(usual / 16)), Math.min(most, usual * 128)];
    return { min, max, log: true, text };
  }
  const reach = most - least <= 32 ? 32 : usual === null ? zone().count : 7 * Math.abs(usual) || 10;
  const min = Math.max(least, least <= -8000 && usual > 0 ? 0 : usual - reach);
  const max = Math.min(most, usual + reach);
  const text = (value) => (value === null ? "automatic" : `${+value.toPrecision(3)}`);
  return { min, max, step: kind === "whole" ? 1 : (max - min) / 100, text };
}

function optionRows(option) {
  const { name, kind } = option;
  const label = title(name.replace(/_ms$/, ""));
  const read = () => zone().options[name] ?? option.default;
  const write = (value) => change({ effect: zone().effect, options: { [name]: value } });
  const field = (input, key, from, to = (value) => value) =>
    row(label, input, () => write(to(input[key])), () => (input[key] = from(read())));
  const toNumber = (hex) => parseInt(hex.slice(1), 16);
  if (kind === "flag") return field(element("input", { type: "checkbox" }), "checked", Boolean);
  if (kind === "text") {
    const placeholder = option.default === null ? "automatic" : "";
    const to = (text) => (placeholder && !text ? null : text);
    return field(element("input", { type: "text", placeholder }), "value", (text) => text ?? "", to);
  }
  if (kind === "color") return field(element("input", { type: "color" }), "value", toHex, toNumber);
  if (kind === "palette") {
    const choices = lamp.palettes.map((each) => new Option(title(each), each));
    const menu = element("select", {}, new Option("Default", ""), ...choices);
    const from = (value) => (lamp.palettes.includes(value) ? value : "");
    return field(menu, "value", from, (value) => value || null);
  }
  if (kind === "colors") {
    return read().map((_, place) => {
      const input = element("input", { type: "color" });
      const put = () => write(read().map((old, i) => (i === place ? toNumber(input.value) : old)));
      return row(`Color ${place + 1}`, input, put, () => (input.value = toHex(read()[place])));
    });
  }
  return option.least === null ? [] : slider(label, sliderRange(option), read, write);
}

function choice(group, name, isChosen, choose) {
  const input = element("input", { type: "radio", name: group });
  const made = row(name, input, choose, () => (input.checked = isChosen()));
  const update = made.show;
  made.className = "";
  made.show = () => {
    update();
    made.classList.toggle("chosen", isChosen());
  };
  return made;
}

function button(name, isPressed, onclick) {
  const made = element("button", { onclick }, name);
  made.show = () => isPressed && (made.ariaPressed = isPressed());
  return made;
}

// Makes a part's controls anew only when `key` has changed, so that they keep the focus.
function fill(id, key, make) {
  const part = byId(id);
  if (part.key !== (part.key = JSON.stringify(key))) part.replaceChildren(...make());
  for (const control of part.children) control.show();
}

function showStatus() {
  const { on, effect, timer_s } = zone();
  const minutes = Math.ceil(timer_s / 60);
  const parts = [effect === "solid" ? "On" : title(effect), minutes > 0 && `off in ${minutes} min`];
  const text = lamp.live ? "Live stream" : on ? parts.filter(Boolean).join(", ") : "Off";
  if (byId("status").textContent !== text) byId("status").textContent = text;
}

function show() {
  const { style } = document.documentElement;
  const names = lamp.zones.map((each) => each.name);
  const preset = lamp.presets.find(([number]) => number === lamp.preset);
  document.title = byId("name").textContent = lamp.name;
  document.querySelector("main").hidden = false;
  byId("power").ariaChecked = zone().on || lamp.live;
  byId("zone-card").hidden = names.length < 2;
  byId("delete").hidden = !preset;
  byId("delete").textContent = `Delete “${preset?.[1]}”`;
  showStatus();

  const choose = (name) => {
    zoneName = name;
    show();
  };
  fill("zones", names, () => [null, ...names].map((name) =>
    choice("zone", name ?? "All", () => name === zoneName, () => choose(name))));
  fill("light", zoneName, lightRows);
  fill("presets", lamp.presets, () => lamp.presets.map(([preset, name]) =>
    button(name, () => preset === lamp.preset, () => send({ preset }))));
  fill("effects", lamp.effects, () => lamp.effects.map((effect) =>
    choice("effect", title(effect), () => effect === zone().effect, () => light({ effect }))));
  fill("options", [zoneName, zone().effect], () => zone().controls.flatMap(optionRows));
  fill("timers", 0, () => Object.entries(TIMERS).map(([name, timer_s]) =>
    button(name, null, () => (timer_s ? light : change)({ timer_s }))));
  style.setProperty("--light", `rgb(${screenColor(zone()).map((value) => 64 + 0.75 * value)})`);
  style.setProperty("--hue", `rgb(${fromHue(+byId("hue").value, 1)})`);
}

byId("power").onclick = () => lamp && change({ on: !(zone().on || lamp.live) });
byId("delete").onclick = () => {
  const { preset } = lamp;
  if (!confirm(`${byId("delete").textContent}?`)) return;
  send({ delete_preset: preset });
  byId("preset-name").focus();
};
byId("save").onsubmit = (event) => {
  event.preventDefault();
  send({ save_preset: byId("preset-name").value });
  byId("preset-name").value = "";
};
document.onvisibilitychange = stayInTouch;
setInterval(stayInTouch, POLL_MS);
stayInTouch();
