// Pieces that the lists of controls share.
/** @import { Choice, Situation } from "../model.js" */

/**
 * @param {Situation} situation
 * @param {string[]} purposes
 */
export function isFor({ purpose }, ...purposes) {
  return purposes.includes(purpose.key);
}

/**
 * Whether the format is a drawing on a page, which can be given a size.
 * @param {Situation} situation
 */
export function hasPage({ format }) {
  return ["svg", "pdf", "eps", "dxf"].includes(format);
}

/**
 * Choices that never change. The first is the one that holds until another is chosen.
 * @param {Choice[]} choices
 */
export function fixed(...choices) {
  return () => choices;
}
