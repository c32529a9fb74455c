// Keeps the page in step with the server's events.

import { Controls } from "./controls.js";
import { Panels } from "./panels.js";
import { showOutput, showRun, showStatus } from "./texts.js";

const panels = new Panels(document.getElementById("panels"));
const controls = new Controls();

// An event has the parts that changed. They are applied in this order.
const handlers = {
  page: (name) => controls.connect(name),
  run: showRun,
  status: showStatus,
  output: showOutput,
  inputs: (inputs) => controls.showInputs(inputs),
  shapes: (shapes) => panels.showShapes(shapes),
  frames: (frames) => panels.showFrames(frames),
};

let events = null;

// A browser allows a server six connections, so a tab that nobody sees gives up its own.
function listenWhileVisible() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource("events");
  events.onerror = () => showRun({ phase: "offline" });
  events.onmessage = ({ data }) => {
    const parts = JSON.parse(data);
    for (const [name, handle] of Object.entries(handlers)) {
      if (name in parts) handle(parts[name]);
    }
  };
}

document.addEventListener("visibilitychange", listenWhileVisible);
listenWhileVisible();
