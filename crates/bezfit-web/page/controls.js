// From the controls to options, and from a report back to what the controls show. A control that
// was not touched gives no option, so the library chooses.
/** @import { Report } from "./lib/types.js" */
/** @import { Options } from "./messages.js" */

import { find } from "./dom.js";
import { showPalette } from "./palette.js";
import { distance, parseFlags } from "./text.js";

/** The colours to start from when colour is asked of an image that was taken for ink. */
const FORCED_COLORS = 8;
/** Steps of the detail slider that halve the tolerance. */
const STEPS_TO_HALVE = 2;
/** The middle of that slider where the result has no tolerance, as pixel art has none. */
const FALLBACK_TOLERANCE = 0.5;

const form = find("controls", HTMLFormElement);
const modes = [...find("modes", HTMLElement).querySelectorAll("input")];
const colors = find("colors", HTMLInputElement);
const detail = find("detail", HTMLInputElement);
const texture = find("texture", HTMLInputElement);
const width = find("width", HTMLInputElement);
const flags = find("flags", HTMLInputElement);

/**
 * What the library chose for this file when it was left to.
 * @type {{ mode?: string, tolerance?: number, unit?: Report["unit"] }}
 */
let automatic = {};
/** @type {string[] | undefined} */
let editedPalette;
let notify = () => {};

const mode = () => modes.find((radio) => radio.checked)?.value;
const isTextureSet = () => texture.value !== texture.defaultValue;

/** @param {() => void} onChange */
export function listen(onChange) {
  notify = () => {
    refresh();
    onChange();
  };
}

/**
 * Clears the controls for another file.
 * @param {{ mode?: string, flags?: string }} preset
 */
export function reset(preset) {
  form.reset();
  automatic = {};
  editedPalette = undefined;
  for (const radio of modes) radio.checked = radio.value === preset.mode;
  flags.value = preset.flags ?? "";
  colors.placeholder = "Auto";
  find("texturing", HTMLElement).hidden = true;
  showPalette([], editPalette);
  refresh();
}

/** @returns {Options} */
export function options() {
  const steps = detail.valueAsNumber;
  const tolerance = (automatic.tolerance ?? FALLBACK_TOLERANCE) * 2 ** (-steps / STEPS_TO_HALVE);
  const rounded = (/** @type {number} */ value) => Number(value.toPrecision(2));
  const isShare = automatic.unit === "axis-range";
  return {
    ...coloring(),
    ...(steps !== 0 && {
      tolerance: isShare ? `${rounded(100 * tolerance)}%` : rounded(tolerance),
    }),
    ...(isTextureSet() && { detail: texture.valueAsNumber }),
    ...(width.value && { width: width.value + find("unit", HTMLSelectElement).value }),
    ...(find("crop", HTMLInputElement).checked && { crop: true }),
    ...parseFlags(flags.value),
  };
}

/** @returns {Options} */
function coloring() {
  const chosen = editedPalette
    ? { palette: editedPalette }
    : colors.value && { colors: colors.value };
  const isForced = mode() !== automatic.mode;
  switch (mode()) {
    case "ink":
      return isForced ? { mono: true } : {};
    case "color":
      return chosen || (isForced ? { colors: FORCED_COLORS } : {});
    case "centerline":
      return { centerline: true, ...chosen };
    default:
      return {};
  }
}

/**
 * @param {Report} report
 * @param {Options} given The options that led to it.
 */
export function show({ findings, tolerance, error, unit }, given) {
  const palette = findings?.palette ?? [];
  if (findings && Object.keys(given).length === 0) {
    automatic.mode = palette.length > 0 ? "color" : "ink";
    for (const radio of modes) radio.checked = radio.value === automatic.mode;
  }
  if (detail.valueAsNumber === 0) {
    automatic.tolerance = tolerance ?? (unit === "pixel" ? undefined : error || undefined);
  }
  automatic.unit = unit;
  colors.placeholder = `${given.palette || given.colors ? "" : "Auto: "}${palette.length || 1}`;
  if (!editedPalette) showPalette(palette, editPalette);
  const hasTexture = findings?.posterized || findings?.gradients || isTextureSet();
  find("texturing", HTMLElement).hidden = !hasTexture;
  refresh();
}

/** @param {string[]} palette */
function editPalette(palette) {
  editedPalette = palette;
  colors.value = "";
  showPalette(palette, editPalette);
  notify();
}

function refresh() {
  const isPoints = automatic.unit !== undefined && automatic.unit !== "pixel";
  find("modes", HTMLElement).hidden = isPoints;
  find("coloring", HTMLElement).hidden = isPoints || !mode() || mode() === "ink";
  for (const radio of modes)
    radio.parentElement?.classList.toggle("automatic", radio.value === automatic.mode);
  find("colors-reset", HTMLElement).hidden = !editedPalette && !colors.value;
  find("detail-reset", HTMLElement).hidden = detail.valueAsNumber === 0;
  find("texture-value", HTMLElement).textContent =
    `${isTextureSet() ? "" : "Auto: "}${texture.value}`;
  flags.placeholder = isPoints ? "--closed --columns x,y" : "--no-background --speck-size 8";

  const { tolerance: given } = options();
  const { tolerance, unit = "pixel" } = automatic;
  const chosen = tolerance ? `Auto: within ${distance(tolerance, unit)}` : "Auto";
  const text = given ? `Within ${given}${unit === "pixel" ? " px" : ""}` : chosen;
  find("detail-value", HTMLElement).textContent = detail.ariaValueText = text;
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", refresh);
form.addEventListener("change", ({ target }) => {
  if (target === colors) editedPalette = undefined;
  if (modes.some((radio) => radio === target)) {
    editedPalette = undefined;
    colors.value = "";
    detail.value = detail.defaultValue;
    texture.value = texture.defaultValue;
  }
  notify();
});
find("colors-reset", HTMLElement).addEventListener("click", () => {
  editedPalette = undefined;
  colors.value = "";
  colors.focus();
  notify();
});
find("detail-reset", HTMLElement).addEventListener("click", () => {
  detail.value = detail.defaultValue;
  detail.focus();
  notify();
});
