// Changes of paint, kept as the text of the `recolor` option: `f2a900=0055ff,ffffff=none`.

/** The largest distance in RGB at which a paint of another trace is taken for the same one. */
const SAME_PAINT = 24;

/**
 * Each of these paints that is changed, with its new colour or `none`. The changes may have been
 * made to an earlier trace, whose paints differ slightly or are gone.
 * @param {string} changes
 * @param {readonly string[]} paints As `#rrggbb` or `#rrggbbaa`.
 */
export function changesTo(changes, paints) {
  const pairs = changes.split(",").filter(Boolean);
  const candidates = pairs.flatMap((pair) => {
    const [from = "", to = ""] = pair.split("=").map(withHash);
    const paint = paints.reduce((best, it) => (gap(it, from) < gap(best, from) ? it : best), "");
    return paint ? [{ paint, to, gap: gap(paint, from) }] : [];
  });
  // Of two that name one paint, the nearer comes last and wins.
  const near = candidates.filter((it) => it.gap <= SAME_PAINT).sort((a, b) => b.gap - a.gap);
  const changed = new Map(near.map(({ paint, to }) => [paint, to]));
  return new Map([...changed].sort(([a], [b]) => paints.indexOf(a) - paints.indexOf(b)));
}

/** @param {Map<string, string>} changes */
export function changesAsText(changes) {
  const real = [...changes].filter(([from, to]) => from !== to);
  return real.map((pair) => pair.join("=").replaceAll("#", "")).join();
}

/** @param {string} color */
function withHash(color) {
  return color.trim().replace(/^(?=[\da-f]{6})/i, "#");
}

/**
 * @param {string} one
 * @param {string} other
 */
function gap(one, other) {
  if (!one) return Infinity;
  const level = (/** @type {string} */ color, /** @type {number} */ at) =>
    Number.parseInt(color.slice(at, at + 2) || "ff", 16);
  return Math.hypot(...[1, 3, 5, 7].map((at) => level(one, at) - level(other, at)));
}
