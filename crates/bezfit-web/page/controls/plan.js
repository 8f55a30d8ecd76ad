// From settings to options. A control that does not apply gives none, so the options always match
// what is on show, and never contradict each other.
/** @import { Options, Survey } from "../messages.js" */
/** @import { Choice, Control, OpenFile, Plan, Settings, Situation, State } from "../model.js" */

import { parseFlags } from "../command.js";
import { CURVES, FITTING } from "./fitting.js";
import { COLORING, TRACING } from "./images.js";
import { LAYOUT } from "./layout.js";
import { guess, PURPOSES } from "./purposes.js";
import { READING, readingOptions } from "./reading.js";

/** @type {Control} */
const FLAGS = {
  key: "flags",
  type: "text",
  label: "Extra flags",
  group: "scripting",
  applies: () => true,
  options: parseFlags,
};

/** In the order in which they are shown, and in which they may depend on each other. */
export const CONTROLS = [
  ...COLORING,
  ...CURVES,
  ...LAYOUT,
  ...TRACING,
  ...FITTING,
  ...READING,
  FLAGS,
];

/** A file keeps its own purpose too, for when other columns make it one of another kind. */
const OWN_KEYS = new Set([
  "purpose",
  ...CONTROLS.filter(({ isOwn }) => isOwn).flatMap(({ key }) => [key, `${key}_unit`]),
]);

/**
 * @param {State} state
 * @param {OpenFile} file
 * @returns {Settings}
 */
export function settingsOf({ shared }, file) {
  return { ...shared, ...file.own };
}

/**
 * A change as it is kept. A purpose goes for all files of this kind, and a format for this purpose.
 * @param {Settings} change
 * @param {Plan} plan
 * @returns {Settings}
 */
export function scoped({ format, ...change }, { survey, purpose }) {
  return {
    ...change,
    ...(change.purpose && { [`purpose of ${survey.kind}`]: change.purpose }),
    ...(format && purpose.formats.includes(format) && { [`format of ${purpose.key}`]: format }),
  };
}

/**
 * The state after a change to the settings of the file on show.
 * @param {State} state
 * @param {Settings} change
 * @returns {State}
 */
export function withSettings({ files, current, shared }, change) {
  const isOwn = (/** @type {string} */ key) => OWN_KEYS.has(key);
  const part = (/** @type {boolean} */ own) =>
    Object.fromEntries(Object.entries(change).filter(([key]) => isOwn(key) === own));
  return {
    files: files.map((file, index) =>
      index === current ? { ...file, own: { ...file.own, ...part(true) } } : file,
    ),
    current,
    shared: { ...shared, ...part(false) },
  };
}

/**
 * @param {Settings} chosen
 * @param {Survey} survey
 * @returns {Plan}
 */
export function makePlan(chosen, survey) {
  const { input, purpose: guessed } = guess(survey);
  const offered = PURPOSES.filter(({ inputs }) => inputs.includes(input));
  const wanted = chosen[`purpose of ${survey.kind}`] ?? chosen.purpose;
  const purpose = offered.find(({ key }) => key === wanted) ?? purposeNamed(guessed);
  const format = chosen[`format of ${purpose.key}`] ?? purpose.formats[0] ?? "";
  /** @type {Settings} */
  const settings = { ...purpose.defaults, ...(survey.hasSize && { size: "" }), ...chosen };

  /** @type {Record<string, string>} */
  const values = {};
  const situation = { survey, input, purpose, format, values };
  /** @type {Options} */
  const options = { ...(input === "points" && readingOptions(settings)), ...implied(situation) };
  for (const control of CONTROLS) {
    if (!control.applies(situation)) continue;
    const { key } = control;
    let value = settings[key] ?? "";
    // A choice that was made for another file or purpose may not be on offer here.
    if (control.type === "select" && !control.isOwn) {
      value = among(control.choices(situation), value);
    }
    let unit = "";
    if (control.type === "number" && control.units) {
      const given = settings[`${key}_unit`];
      unit = among(control.units(situation), given);
      values[`${key}_unit`] = unit;
      // The number would mean something else in another unit.
      if (given !== undefined && given !== unit) value = "";
    }
    values[key] = value;
    if (value === "") continue;
    const plain = { [key]: control.type === "check" || value + unit };
    Object.assign(options, control.options?.(value, situation) ?? plain);
  }
  return { ...situation, options };
}

/**
 * The options that a purpose needs, and that no control shows.
 * @param {Situation} situation
 * @returns {Options}
 */
function implied({ input, purpose }) {
  return input === "drawing" && purpose.key === "plotter" ? { single_cut: true } : {};
}

/** @param {string} key */
function purposeNamed(key) {
  const purpose = PURPOSES.find((it) => it.key === key);
  if (!purpose) throw new Error(`there is no purpose ${key}`);
  return purpose;
}

/**
 * @param {Choice[]} choices
 * @param {string | undefined} wanted
 */
function among(choices, wanted) {
  return (choices.find(([value]) => value === wanted) ?? choices[0])?.[0] ?? "";
}
