// A table's cells as the reader cut them, with the columns that it took marked.
/** @import { Source, Table } from "../messages.js" */
/** @import { Plan } from "../model.js" */

import { widthOf } from "../controls/reading.js";
import { fill, find, make, setShown } from "../dom.js";

const ROLES = ["x", "y", "z"];
const cells = find("cells", HTMLTableElement);

/** @type {Blob | undefined} */
let shown;

/**
 * @param {Source} source
 * @param {Plan} plan
 */
export function show({ content }, { survey: { table } }) {
  setShown("table", table);
  if (!table) return;
  fill(cells, table, () => build(table));
  if (content !== shown) cells.parentElement?.scrollTo(0, 0);
  shown = content;
}

/** @param {number} line */
export function hasLine(line) {
  return !find("table", HTMLElement).hidden && rowOf(line) !== null;
}

/** @param {number} line */
export function point(line) {
  cells.querySelector(".marked")?.classList.remove("marked");
  const row = rowOf(line);
  if (!(row instanceof HTMLElement)) return;
  row.classList.add("marked");
  row.tabIndex = -1;
  row.scrollIntoView({ block: "center" });
  row.focus({ preventScroll: true });
}

/** @param {number} line */
function rowOf(line) {
  return cells.querySelector(`[data-line="${line}"]`);
}

/**
 * Without the decimals that would push the next column out of sight.
 * @param {string} cell
 */
function shortened(cell = "") {
  return cell.replace(/^(-?\d+[.,]\d{6})\d{3,}/, "$1…");
}

/** @param {Table} table */
function build(table) {
  const { names, columns, isPaired, group, rows, firstLine, lastLine } = table;
  const all = Array.from({ length: widthOf(table) }, (_, column) => column);
  const roleOf = (/** @type {number} */ column) =>
    column === group ? "curve" : (ROLES[isPaired ? column % 2 : columns.indexOf(column)] ?? "");
  const classOf = (/** @type {number} */ column) => (roleOf(column) ? "used" : "");
  const heads = all.map((column) => {
    const role = roleOf(column) ? [make("mark", {}, roleOf(column)), " "] : [];
    const name = names[column] || `Column ${column + 1}`;
    return make("th", { scope: "col", className: classOf(column) }, ...role, name);
  });
  const gap = (/** @type {string} */ text) =>
    make("tr", { className: "gap" }, make("td", { colSpan: all.length + 1 }, text));

  const body = rows.flatMap(([line, texts], index) => {
    const isData = line >= firstLine;
    const own =
      isData || isPaired
        ? all.map((column) => make("td", { className: classOf(column) }, shortened(texts[column])))
        : [make("td", { colSpan: all.length, className: "title" }, texts.join(" "))];
    const row = make("tr", {}, make("th", { scope: "row" }, String(line)), ...own);
    row.dataset.line = String(line);
    const isAfterGap = line > firstLine && line > (rows[index - 1]?.[0] ?? line) + 1;
    return isAfterGap ? [gap("⋮"), row] : [row];
  });
  if ((rows.at(-1)?.[0] ?? 0) < lastLine) {
    body.push(gap(`and on to line ${lastLine.toLocaleString("en")}`));
  }
  const head = make("tr", {}, make("th", { scope: "col" }, "Line"), ...heads);
  return [make("thead", {}, head), make("tbody", {}, ...body)];
}
