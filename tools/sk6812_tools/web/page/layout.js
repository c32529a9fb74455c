// Where on a canvas each LED goes. A layout has the `pitch`, the distance between
// neighbors, and `spots`: {index, x, y, scale} for each LED, from the back to the front.

const LARGEST_PITCH = 84;
const MARGIN = 1.4; // In pitches, for the glow.
const ROW_SPACING = 1.7;
// A strip breaks into rows only where its LEDs would otherwise be closer than this.
const ROOMY_PITCH = 28;
const CAMERA_DISTANCE = 4.5; // In radii of the map.
const SAMPLES = 100;

/** How far `places` reach along x and y. */
export const spans = (places) => [0, 1].map((axis) => most(places, (place) => place[axis]));

/** `places` are [x, y], with y down and neighbors about 1 apart. */
export function layOutFlat(places, width, height) {
  const [spanX, spanY] = spans(places);
  const pitch = fittingPitch(spanX, spanY, width, height);
  const [left, top] = [(width - spanX * pitch) / 2, (height - spanY * pitch) / 2];
  const spot = ([x, y], index) => ({ index, x: left + x * pitch, y: top + y * pitch, scale: 1 });
  return { pitch, spots: places.map(spot) };
}

/** In rows of equal length, which read like lines of text. */
export function layOutStrip(count, width, height) {
  const pitchWith = (rows) =>
    fittingPitch(Math.ceil(count / rows) - 1, (rows - 1) * ROW_SPACING, width, height);
  let rows = 1;
  for (let more = 2; more <= count && pitchWith(rows) < ROOMY_PITCH; more++) {
    if (pitchWith(more) > pitchWith(rows)) rows = more;
  }
  const columns = Math.ceil(count / rows);
  const place = (_, index) => [index % columns, Math.floor(index / columns) * ROW_SPACING];
  return layOutFlat(Array.from({ length: count }, place), width, height);
}

/** Points in space, with z up, and a camera that circles them. */
export class Solid {
  #points; // Around their middle, and within 1 of it.
  #spacing;
  #reach; // From the upright axis.
  #halfHeight;

  constructor(points) {
    const middle = [0, 1, 2].map(
      (axis) => (most(points, (point) => point[axis]) - most(points, (point) => -point[axis])) / 2,
    );
    const centered = points.map((point) => point.map((value, axis) => value - middle[axis]));
    const radius = most(centered, (point) => Math.hypot(...point)) || 1;
    this.#points = centered.map((point) => point.map((value) => value / radius));
    this.#spacing = usualSpacing(this.#points);
    this.#reach = most(this.#points, ([x, y]) => Math.hypot(x, y));
    this.#halfHeight = most(this.#points, ([, , z]) => Math.abs(z));
  }

  /** Seen from `turn` radians to the right and `tilt` radians above. Turning keeps the size. */
  layOut({ turn, tilt }, width, height) {
    const [cosTurn, sinTurn] = [Math.cos(turn), Math.sin(turn)];
    const [cosTilt, sinTilt] = [Math.cos(tilt), Math.sin(tilt)];
    const tallest = Math.min(1, this.#halfHeight * cosTilt + this.#reach * Math.abs(sinTilt));
    const room = (half) => 2 * (half * 1.04 + this.#spacing);
    const zoom = Math.min(width / room(this.#reach), height / room(tallest));
    const spots = this.#points.map(([x, y, z], index) => {
      const right = x * cosTurn + y * sinTurn;
      const away = y * cosTurn - x * sinTurn;
      const up = z * cosTilt + away * sinTilt;
      const scale = CAMERA_DISTANCE / (CAMERA_DISTANCE + away * cosTilt - z * sinTilt);
      return { index, x: width / 2 + right * scale * zoom, y: height / 2 - up * scale * zoom, scale };
    });
    spots.sort((a, b) => a.scale - b.scale);
    return { pitch: Math.min(LARGEST_PITCH, this.#spacing * zoom), spots };
  }
}

function fittingPitch(spanX, spanY, width, height) {
  return Math.min(LARGEST_PITCH, width / (spanX + 2 * MARGIN), height / (spanY + 2 * MARGIN));
}

/** The median distance to the nearest other point, within what still makes a good picture. */
function usualSpacing(points) {
  const step = Math.ceil(points.length / SAMPLES);
  const nearest = points
    .filter((_, index) => index % step === 0)
    .map(([x, y, z]) => -most(points, (p) => -(Math.hypot(p[0] - x, p[1] - y, p[2] - z) || 2)))
    .sort((a, b) => a - b);
  const least = 1 / Math.sqrt(points.length);
  return Math.min(Math.max(nearest[nearest.length >> 1], least), 4 * least, 0.5);
}

// Not Math.max(...values), which overflows the stack on a large map.
function most(items, measure) {
  return items.reduce((best, item) => Math.max(best, measure(item)), -Infinity);
}
