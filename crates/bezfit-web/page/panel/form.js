// The purposes and the controls as elements. They are built once, and then shown as they apply.
/** @import { Result } from "../messages.js" */
/** @import { Control, Plan } from "../model.js" */
/** @import { Session } from "../session.js" */

import { CONTROLS } from "../controls/plan.js";
import { guess, ON, PURPOSES } from "../controls/purposes.js";
import { find, make, makeButton, setChoices, setText } from "../dom.js";
import { makePalette } from "./palette.js";

/**
 * @typedef {object} Field
 * @property {Node[]} nodes
 * @property {(plan: Plan, result: Result | undefined) => void} show
 */
/** @typedef {(value: string, more?: { gesture?: string, unit?: string }) => void} OnValue */

/** @type {(Field & { control: Control, row: HTMLElement })[]} */
const fields = [];
const purposes = PURPOSES.map((purpose) => {
  const radio = make("input", { type: "radio", name: "purpose", value: purpose.key });
  return { purpose, radio, label: make("label", {}, radio, purpose.label) };
});

/** @param {Session} session */
export function listen(session) {
  find("purposes", HTMLElement).append(...purposes.map(({ label }) => label));
  for (const { radio } of purposes) {
    radio.onchange = () => session.change({ purpose: radio.value });
  }
  for (const control of CONTROLS) {
    /** @type {OnValue} */
    const onValue = (value, { gesture, unit } = {}) => {
      const plan = session.plan();
      const more = plan && value !== plan.values[control.key] && control.alsoSets?.(value, plan);
      const units = unit !== undefined && { [`${control.key}_unit`]: unit };
      session.change({ ...more, ...units, [control.key]: value }, gesture);
    };
    const field = makeField(control, onValue);
    const row = make("div", { className: `field ${control.type}` }, ...field.nodes);
    if (control.hint) {
      row.append(make("p", { id: `${idOf(control)}-hint`, className: "hint" }, control.hint));
      row.querySelector("input, select")?.setAttribute("aria-describedby", `${idOf(control)}-hint`);
    }
    find(control.group, HTMLElement).append(row);
    fields.push({ ...field, control, row });
  }
}

/**
 * @param {Plan} plan
 * @param {Result | undefined} result
 */
export function show(plan, result) {
  for (const { purpose, radio, label } of purposes) {
    label.hidden = !purpose.inputs.includes(plan.input);
    radio.checked = purpose === plan.purpose;
  }
  const isRead = plan.input === "points" && plan.survey.kind !== "unknown";
  const isGuessed = isRead && plan.purpose.key === guess(plan.survey).purpose;
  setText("purpose-hint", (isGuessed ? "Guessed from the points. " : "") + plan.purpose.hint);
  for (const { control, row, show } of fields) {
    const value = plan.values[control.key];
    const matters = value || (control.matters?.(plan, result) ?? true) || isInUse(row);
    row.hidden = value === undefined || !matters;
    if (!row.hidden) show(plan, result);
  }
  for (const fold of find("controls", HTMLElement).querySelectorAll("details")) {
    fold.hidden = !fold.querySelector(".field:not([hidden])");
  }
}

/**
 * Brings a control into view, and gives it the focus.
 * @param {string} key
 */
export function reveal(key) {
  const row = fields.find(({ control }) => control.key === key)?.row;
  if (!row) return;
  row.hidden = false;
  Object.assign(row.closest("details") ?? {}, { open: true, hidden: false });
  row.scrollIntoView({ block: "center" });
  const input = row.querySelector("input, select");
  if (input instanceof HTMLElement) input.focus({ preventScroll: true });
}

/** @param {HTMLElement} row */
function isInUse(row) {
  return row.contains(document.activeElement);
}

/** @param {Control} control */
function idOf({ key }) {
  return `set-${key}`;
}

/**
 * @param {Control} control
 * @param {OnValue} onValue
 * @returns {Field}
 */
function makeField(control, onValue) {
  const [id, { key }] = [idOf(control), control];
  const label = make("label", { htmlFor: id }, control.label);
  switch (control.type) {
    case "palette":
      return makePalette(onValue);
    case "slider":
      return makeSlider(control, label, onValue);
    case "check": {
      const box = make("input", { id, type: "checkbox" });
      box.onchange = () => onValue(box.checked ? ON : "");
      return {
        nodes: [box, label],
        show: ({ values }) => {
          box.checked = Boolean(values[key]);
        },
      };
    }
    case "select": {
      const select = make("select", { id });
      select.onchange = () => onValue(select.value);
      return {
        nodes: [label, select],
        show: (plan) => setChoices(select, control.choices(plan), plan.values[key] ?? ""),
      };
    }
    default:
      return makeEntry(control, label, onValue);
  }
}

/**
 * @param {Control & { type: "number" | "text" }} control
 * @param {HTMLLabelElement} label
 * @param {OnValue} onValue
 * @returns {Field}
 */
function makeEntry(control, label, onValue) {
  const { key, type } = control;
  // A number field would drop a decimal comma without a word, and make 12,5 into 125.
  const entry = make("input", { id: label.htmlFor, type: "text", autocomplete: "off" });
  Object.assign(entry, { spellcheck: false, autocapitalize: "off" });
  if (type === "number") entry.inputMode = "decimal";
  const units = make("select", { className: "unit", ariaLabel: `Unit of “${control.label}”` });
  entry.onchange = units.onchange = () => {
    const value = type === "number" ? entry.value.trim().replace(",", ".") : entry.value;
    onValue(value, { unit: units.hidden ? undefined : units.value });
  };
  /** @type {string | undefined} What it was last given, so that typing is not interrupted. */
  let given;
  return {
    nodes: [label, entry, units],
    show(plan, result) {
      const value = plan.values[key] ?? "";
      if (value !== given || document.activeElement !== entry) entry.value = value;
      given = value;
      const choices = (control.type === "number" && control.units?.(plan)) || [];
      setChoices(units, choices, plan.values[`${key}_unit`] ?? "");
      units.hidden = choices.length === 0;
      units.disabled = choices.length === 1;
      if (control.type !== "number") return;
      entry.placeholder = control.automatic?.(result, plan) ?? "Auto";
    },
  };
}

/**
 * @param {Control & { type: "slider" }} control
 * @param {HTMLLabelElement} label
 * @param {OnValue} onValue
 * @returns {Field}
 */
function makeSlider({ key, stops, automatic, describe }, label, onValue) {
  const slider = make("input", { id: label.htmlFor, type: "range", max: String(stops.length - 1) });
  const reading = make("span", { className: "value", ariaHidden: "true" });
  const reset = makeButton("Auto", () => {
    slider.focus();
    onValue("");
  });
  Object.assign(reset, { className: "link", ariaLabel: `Make “${label.textContent}” automatic` });
  const say = (/** @type {string} */ text) => {
    reading.textContent = slider.ariaValueText = text;
  };
  const stop = () => stops[slider.valueAsNumber] ?? 0;
  let isHeld = false;
  slider.onpointerdown = () => {
    isHeld = true;
  };
  slider.onpointerup = slider.onpointercancel = () => {
    isHeld = false;
  };
  slider.oninput = () => say(describe(stop()));
  slider.onchange = () => onValue(String(stop()));
  return {
    nodes: [label, reading, reset, slider],
    show({ values }, result) {
      if (isHeld) return;
      const value = values[key] ? Number(values[key]) : automatic(result);
      const gaps = stops.map((it) => Math.abs(it - (value ?? stops[stops.length >> 1] ?? 0)));
      slider.valueAsNumber = gaps.indexOf(Math.min(...gaps));
      reset.hidden = !values[key];
      if (values[key]) say(describe(Number(value)));
      else say(value === undefined ? "Auto" : `Auto: ${describe(Number(value.toPrecision(2)))}`);
    },
  };
}
