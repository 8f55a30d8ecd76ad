// Swatches that can be changed, merged and dropped. The shapes stay as they were traced.
/** @import { Field, OnValue } from "./form.js" */

import { fill, make, makeButton } from "../dom.js";
import { changesAsText, changesTo } from "../recoloring.js";

/** The swatches that are shown at first, and the most. A photograph has thousands of paints. */
const SWATCHES = { first: 15, most: 120 };
const DROPPED = "none";

/** @typedef {{ color: string, paints: string[], isDropped: boolean }} Swatch */

/**
 * Paints that have been given one colour are one swatch.
 * @param {string[]} paints
 * @param {Map<string, string>} changes
 */
function swatchesOf(paints, changes) {
  /** @type {Swatch[]} */
  const swatches = [];
  for (const paint of paints) {
    const isDropped = changes.get(paint) === DROPPED;
    const color = isDropped ? paint : (changes.get(paint) ?? paint);
    const same = swatches.find((it) => !isDropped && !it.isDropped && it.color === color);
    if (same) same.paints.push(paint);
    else swatches.push({ color, paints: [paint], isDropped });
  }
  return swatches;
}

/**
 * @param {OnValue} onValue
 * @returns {Field}
 */
export function makePalette(onValue) {
  /** @type {string[]} */
  let paints = [];
  /** @type {Map<string, string>} */
  let changes = new Map();
  /** @type {string[]} The paints that the buttons act on. A colour on its way joins no others. */
  let chosen = [];
  let isMerging = false;
  let isUnfolded = false;
  let picks = 0;

  /** @type {(color: string | undefined, gesture?: string) => void} */
  const paintChosen = (color, gesture) => {
    const changed = new Map(changes);
    for (const paint of chosen) changed.set(paint, color ?? paint);
    onValue(changesAsText(changed), { gesture });
  };
  const isChosenDropped = () => changes.get(chosen[0] ?? "") === DROPPED;

  const list = make("div", { id: "palette", role: "group", ariaLabel: "Palette" });
  const picker = make("input", { type: "color", id: "picker" });
  picker.oninput = () => paintChosen(picker.value, `pick ${picks}`);
  picker.onchange = () => picks++;
  const merge = makeButton("Merge", () => {
    isMerging = !isMerging;
    draw();
  });
  const drop = makeButton("Drop", () => paintChosen(isChosenDropped() ? undefined : DROPPED));
  const tools = make(
    "div",
    { className: "tools" },
    make("label", {}, picker, "Change"),
    merge,
    drop,
  );
  const reset = makeButton("Reset", () => onValue(""));
  Object.assign(reset, { className: "link", ariaLabel: "Reset the palette" });
  const more = makeButton("", () => {
    isUnfolded = true;
    draw();
    list.querySelectorAll("button")[SWATCHES.first]?.focus();
  });
  more.className = "link";
  const hint = make("p", { className: "hint", role: "status" });

  /** @param {Swatch} swatch */
  function choose(swatch) {
    const isTarget = isMerging && !swatch.isDropped && !swatch.paints.includes(chosen[0] ?? "");
    isMerging = false;
    if (isTarget) paintChosen(swatch.color);
    chosen = isTarget ? [...swatch.paints, ...chosen] : swatch.paints;
    draw();
    /** @type {HTMLElement | null} */ (list.querySelector("[aria-pressed=true]"))?.focus();
  }

  function draw() {
    const isEditable = paints.length <= SWATCHES.most;
    const all = isEditable ? swatchesOf(paints, changes) : [];
    const swatches = isUnfolded ? all : all.slice(0, SWATCHES.first);
    more.hidden = swatches.length === all.length;
    more.textContent = `${all.length - swatches.length} more`;
    const current = swatches.find((swatch) => swatch.paints.includes(chosen[0] ?? ""));
    fill(list, swatches, () => swatches.map((swatch, index) => makeSwatch(swatch, index, choose)));
    for (const [index, button] of [...list.children].entries()) {
      button.ariaPressed = String(swatches[index] === current);
    }
    tools.hidden = !current;
    reset.hidden = changes.size === 0;
    if (current && picker.value !== current.color.slice(0, 7))
      picker.value = current.color.slice(0, 7);
    merge.ariaPressed = String(isMerging);
    merge.hidden = swatches.length < 2;
    drop.textContent = isChosenDropped() ? "Bring back" : "Drop";
    const advice = [
      !isEditable && "There are too many colours to change. Choose a number of them above.",
      isMerging && "Now choose the colour to merge it into.",
      !current && "Choose a colour to change, merge or drop.",
    ];
    hint.textContent = advice.find(Boolean) || "";
  }

  return {
    nodes: [make("span", { className: "label" }, "Palette"), more, reset, list, tools, hint],
    show({ values }, result) {
      if (String(result?.paints) !== String(paints))
        [chosen, isMerging, isUnfolded] = [[], false, false];
      paints = result?.paints ?? [];
      changes = changesTo(values.recolor ?? "", paints);
      // After an undo, merged paints may have parted again.
      const colorOf = (/** @type {string} */ paint) => changes.get(paint) ?? paint;
      chosen = chosen.filter((paint, _, [first = ""]) => colorOf(paint) === colorOf(first));
      draw();
    },
  };
}

/**
 * @param {Swatch} swatch
 * @param {number} index
 * @param {(swatch: Swatch) => void} onChoose
 */
function makeSwatch(swatch, index, onChoose) {
  const button = makeButton("", () => onChoose(swatch));
  button.title = swatch.color;
  button.ariaLabel = `Colour ${index + 1}, ${swatch.color}${swatch.isDropped ? ", dropped" : ""}`;
  button.classList.toggle("dropped", swatch.isDropped);
  button.style.setProperty("--paint", swatch.color);
  return button;
}
