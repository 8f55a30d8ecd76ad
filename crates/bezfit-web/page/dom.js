// Finding and making elements.

/**
 * @template {Element} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children Strings are set as text, so a file's words stay harmless.
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} onclick
 */
export function makeButton(label, onclick) {
  return make("button", { type: "button", onclick }, label);
}

/**
 * @param {string} id
 * @param {() => void} action
 */
export function onClick(id, action) {
  find(id, HTMLElement).addEventListener("click", action);
}

/**
 * Leaves text that is already there alone, or a screen reader would say it again.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  const element = find(id, HTMLElement);
  if (element.textContent !== text) element.textContent = text;
}

/**
 * @param {string} id
 * @param {unknown} isShown
 */
export function setShown(id, isShown) {
  find(id, HTMLElement).hidden = !isShown;
}

/**
 * @param {string} id
 * @param {number} done A bar that has not yet moved shows only that there is work.
 */
export function setProgress(id, done) {
  const bar = find(id, HTMLProgressElement);
  if (done > 0) bar.value = done;
  else bar.removeAttribute("value");
}

/** @type {WeakMap<Element, string>} */
const contents = new WeakMap();

/**
 * Builds an element's children anew only if what they show has changed, so focus stays where it is.
 * @param {Element} element
 * @param {unknown} content
 * @param {() => Node[]} build
 */
export function fill(element, content, build) {
  const key = JSON.stringify(content);
  if (contents.get(element) !== key) element.replaceChildren(...build());
  contents.set(element, key);
}

/**
 * Shows a command line, which breaks between words and not after a flag's dashes.
 * @param {string} id
 * @param {string} line
 */
export function setCommand(id, line) {
  const words = line.split(/(?<= )/);
  fill(find(id, HTMLElement), line, () => words.map((word) => make("span", {}, word)));
}

/**
 * @param {HTMLSelectElement} select
 * @param {[string, string][]} choices Values with their labels.
 * @param {string} chosen
 */
export function setChoices(select, choices, chosen) {
  fill(select, choices, () => choices.map(([value, label]) => new Option(label, value)));
  select.value = chosen;
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {Node[]} children
 */
export function makeSvg(tag, classes, children = []) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  element.setAttribute("class", classes);
  element.append(...children);
  return element;
}

/** @type {Record<string, [number, number]>} */
export const ARROW_KEYS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
