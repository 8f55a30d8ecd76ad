// The controls for reading a file of points.
/** @import { Options, Table } from "../messages.js" */
/** @import { Choice, Control, Settings, Situation } from "../model.js" */

import { parseFlags } from "../command.js";
import { ON } from "./purposes.js";
import { fixed } from "./rules.js";

/** The keys that are options as they stand, and that a survey depends on. */
const PLAIN_KEYS = ["sheet", "group", "delimiter", "decimal", "dates", "encoding"];
const SWITCHES = ["skip_invalid", "blank_breaks"];
export const READING_OPTIONS = ["columns", ...PLAIN_KEYS, ...SWITCHES];
/** Other cells make the chosen columns meaningless. */
const NO_COLUMNS = { x: "", y: "", group: "", weights: "", series: "" };

/**
 * The options that say how a file is read. They need no survey, as the survey needs them.
 * @param {Settings} settings
 * @returns {Options}
 */
export function readingOptions(settings) {
  const given = (/** @type {string} */ key) => Boolean(settings[key]);
  const flags = Object.entries(parseFlags(settings.flags ?? ""));
  return Object.fromEntries([
    ...(given("x") ? [["columns", [settings.x, settings.y]]] : []),
    ...PLAIN_KEYS.filter(given).map((key) => [key, settings[key]]),
    ...SWITCHES.filter((key) => settings[key] === ON).map((key) => [key, true]),
    ...flags.filter(([key]) => READING_OPTIONS.includes(key)),
  ]);
}

/** @param {Table} table */
export function widthOf({ names, rows, firstLine }) {
  const body = rows.filter(([line]) => line >= firstLine);
  return Math.max(names.length, ...body.map(([, cells]) => cells.length));
}

/**
 * Each column by its name where that is enough to find it, and otherwise by its number.
 * @param {Situation} situation
 * @returns {Choice[]}
 */
export function columnChoices({ survey: { table } }) {
  return table ? choicesOf(table.names, widthOf(table), "Column") : [];
}

/** @param {Situation} situation */
export function hasSpareColumns({ survey: { table } }) {
  return table?.isPaired === false && widthOf(table) > 2;
}

/**
 * @param {(string | null)[]} names
 * @param {number} length
 * @param {string} noun
 * @returns {Choice[]}
 */
function choicesOf(names, length, noun) {
  return Array.from({ length }, (_, index) => {
    const name = names[index] ?? "";
    const isPlain = /^\p{L}[\p{L}\d_ ]{0,30}$/u.test(name);
    const isUnique = names.filter((other) => other === name).length === 1;
    const number = String(index + 1);
    return [isPlain && isUnique ? name : number, isUnique && name ? name : `${noun} ${number}`];
  });
}

const COMMON = {
  isOwn: true,
  applies: (/** @type {Situation} */ { input }) => input === "points",
  options: () => ({}),
};
const OF_TEXT = {
  ...COMMON,
  group: "reading",
  matters: (/** @type {Situation} */ { survey }) => Boolean(survey.table),
};

/**
 * @param {"x" | "y"} key
 * @param {string} label
 * @returns {Control}
 */
function axis(key, label) {
  const [own, other] = key === "x" ? [0, 1] : [1, 0];
  /** @param {Situation} it @param {number} which */
  const inUse = (it, which) => columnChoices(it)[it.survey.table?.columns[which] ?? -1];
  return {
    ...OF_TEXT,
    key,
    label,
    type: "select",
    group: "columns",
    matters: ({ survey: { table } }) => table?.isPaired === false,
    choices(it) {
      const chosen = it.values.x ? undefined : inUse(it, own)?.[1];
      return [["", chosen ? `Auto: ${chosen}` : "Automatic"], ...columnChoices(it)];
    },
    // Both are given or neither, and a column that takes the other's place swaps with it.
    alsoSets(value, it) {
      const candidates = [inUse(it, other), inUse(it, own), ...columnChoices(it)];
      const partner = candidates.find((choice) => choice && choice[0] !== value)?.[0] ?? "";
      return { [key === "x" ? "y" : "x"]: value && partner, series: "" };
    },
  };
}

/** @type {Control[]} */
export const READING = [
  {
    ...COMMON,
    key: "sheet",
    type: "select",
    label: "Sheet",
    group: "columns",
    matters: ({ survey }) => (survey.table?.sheets.length ?? 0) > 1,
    choices: ({ survey }) => [
      ["", "First with numbers"],
      ...(survey.table?.sheets ?? []).map((name) => /** @type {Choice} */ ([name, name])),
    ],
    alsoSets: () => NO_COLUMNS,
  },
  axis("x", "Across (x)"),
  axis("y", "Up (y)"),
  {
    key: "series",
    type: "select",
    label: "Series",
    group: "basics",
    isOwn: true,
    applies: ({ input }) => input === "points",
    matters: ({ survey }) => (survey.series?.length ?? 0) > 1,
    choices: ({ survey: { series = [] } }) => [
      ["", "All"],
      ...choicesOf(series, series.length, "Series"),
    ],
  },
  {
    ...OF_TEXT,
    key: "group",
    type: "select",
    label: "A curve for each",
    matters: hasSpareColumns,
    choices: (it) => [["", "Automatic"], ...columnChoices(it)],
    alsoSets: () => ({ series: "" }),
  },
  {
    key: "order",
    type: "select",
    label: "Order of points",
    group: "reading",
    isOwn: true,
    applies: ({ input }) => input === "points",
    choices: fixed(
      ["", "Automatic"],
      ["file", "As in the file"],
      ["x", "Sorted by x"],
      ["nearest", "Nearest next"],
    ),
  },
  { ...OF_TEXT, key: "skip_invalid", type: "check", label: "Skip rows without numbers" },
  { ...OF_TEXT, key: "blank_breaks", type: "check", label: "A new curve after an empty row" },
  {
    ...OF_TEXT,
    key: "decimal",
    type: "select",
    label: "Decimal mark",
    choices: fixed(["", "Automatic"], ["point", "Point: 1.5"], ["comma", "Comma: 1,5"]),
  },
  {
    ...OF_TEXT,
    key: "dates",
    type: "select",
    label: "Dates",
    choices: fixed(
      ["", "Automatic"],
      ["day-first", "Day first"],
      ["month-first", "Month first"],
      ["year-first", "Year first"],
    ),
  },
  {
    ...OF_TEXT,
    key: "delimiter",
    type: "select",
    label: "Separator",
    matters: ({ survey }) => survey.table?.sheet === null,
    choices: fixed(
      ["", "Automatic"],
      ["comma", "Commas"],
      ["semicolon", "Semicolons"],
      ["tab", "Tabs"],
      ["space", "Spaces"],
    ),
    alsoSets: () => NO_COLUMNS,
  },
  {
    ...OF_TEXT,
    key: "encoding",
    type: "select",
    label: "Alphabet",
    matters: ({ survey }) => !survey.table?.sheet && survey.kind !== "pen",
    choices: fixed(
      ["", "Automatic"],
      ["windows-1252", "Western European"],
      ["windows-1250", "Central European"],
      ["windows-1251", "Cyrillic"],
      ["windows-1253", "Greek"],
      ["windows-1254", "Turkish"],
      ["windows-1255", "Hebrew"],
      ["windows-1256", "Arabic"],
      ["gbk", "Simplified Chinese"],
      ["big5", "Traditional Chinese"],
      ["shift_jis", "Japanese"],
      ["euc-kr", "Korean"],
    ),
    alsoSets: () => NO_COLUMNS,
  },
];
