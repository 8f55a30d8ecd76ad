// Swatches that can be changed, removed and added to.

import { find, make } from "./dom.js";

/** The colour that a new swatch starts with. */
const NEW_COLOR = "#808080";
/** The most swatches, which with the button to add one fill four rows. A photograph has thousands. */
const MOST_SWATCHES = 31;

const list = find("palette", HTMLElement);

/**
 * @param {readonly string[]} colors As `#rrggbb` or `#rrggbbaa`.
 * @param {(colors: string[]) => void} onEdit
 */
export function showPalette(colors, onEdit) {
  // Rebuilding would close a colour picker that is open.
  if (list.dataset.colors === colors.join()) return;
  list.dataset.colors = colors.join();
  if (colors.length > MOST_SWATCHES) {
    const textContent = `Ask for ${MOST_SWATCHES} colours or fewer to edit them.`;
    list.replaceChildren(make("li", { className: "value", textContent }));
    return;
  }
  const current = [...colors];
  const swatches = colors.map((color, index) => {
    const ariaLabel = `Colour ${index + 1}`;
    const input = make("input", { defaultValue: color.slice(0, 7), title: color, ariaLabel });
    input.type = "color";
    input.addEventListener("change", (event) => {
      event.stopPropagation();
      current[index] = input.title = input.value + color.slice(7);
      list.dataset.colors = current.join();
      onEdit([...current]);
    });
    const remove = button("remove", "×", `Remove colour ${index + 1}`);
    remove.addEventListener("click", () => onEdit(current.toSpliced(index, 1)));
    remove.hidden = colors.length === 1;
    return item(input, remove);
  });
  const add = button("add", "+", "Add a colour");
  add.disabled = colors.length === MOST_SWATCHES;
  add.addEventListener("click", () => onEdit([...current, NEW_COLOR]));

  const focused = [...list.children].findIndex((swatch) => swatch.contains(document.activeElement));
  list.replaceChildren(...swatches, ...(colors.length > 0 ? [item(add)] : []));
  swatches[Math.min(focused, swatches.length - 1)]?.querySelector("input")?.focus();
}

/**
 * @param {string} className
 * @param {string} textContent
 * @param {string} ariaLabel
 */
function button(className, textContent, ariaLabel) {
  return make("button", { type: "button", className, textContent, ariaLabel, title: ariaLabel });
}

/** @param {HTMLElement[]} controls */
function item(...controls) {
  const element = make("li");
  element.append(...controls);
  return element;
}
