// The run's phase, figures, findings, error and output.

import { byId, setChildren, setText } from "./dom.js";

const PHASES = {
  starting: "Starting",
  running: "Running",
  ended: "Ended",
  failed: "Failed",
  offline: "Not connected",
};
const SLOW_SPEED = 0.85;
// Laying out text is slow, and a script may print with every frame.
const OUTPUT_INTERVAL_MS = 100;

export function showRun({ phase, script, error = "" }) {
  document.body.dataset.phase = phase;
  setText(byId("phase"), PHASES[phase]);
  if (phase === "offline") return;
  document.title = `${script} · sk6812`;
  setText(byId("script"), script);
  setText(byId("error"), error);
  byId("failure").hidden = !error;
}

export function showStatus({ verdict = "", fps, seconds, speed, findings = [] }) {
  const isSlow = (speed ?? 1) < SLOW_SPEED;
  setText(byId("speed"), isSlow ? `at ${Math.round(speed * 100)}% of the board's speed` : "");
  byId("verdict").className = verdict;
  setText(byId("verdict"), verdict || "–");
  setText(byId("rate"), fps?.toFixed(fps < 9.95 ? 1 : 0) ?? "–");
  setText(byId("time"), seconds === undefined ? "–" : `${seconds.toFixed(1)} s`);

  const list = byId("findings");
  const items = findings.map((line, index) => {
    const item = list.children[index] ?? document.createElement("li");
    item.classList.toggle("detail", line.startsWith(" "));
    setText(item, line.trim());
    return item;
  });
  setChildren(list, items);
  byId("summary").hidden = !items.length;
}

let waitingOutput = null;

export function showOutput(text) {
  if (waitingOutput === null) setTimeout(writeOutput, OUTPUT_INTERVAL_MS);
  waitingOutput = text;
}

function writeOutput() {
  const output = byId("output");
  const wasAtEnd = output.scrollHeight - output.scrollTop - output.clientHeight < 20;
  setText(output, waitingOutput);
  waitingOutput = null;
  if (wasAtEnd) output.scrollTop = output.scrollHeight;
}
