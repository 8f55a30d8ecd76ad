// The rules of the controls and the wording of messages, which need no browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { convert } from "../../lib/node.js";
import { CONTROLS, makePlan, scoped } from "../../page/controls/plan.js";
import { PURPOSES } from "../../page/controls/purposes.js";
import { word } from "../../page/notices/wording.js";
import { changesAsText, changesTo } from "../../page/recoloring.js";
import { crate } from "../support.js";

const table = { names: ["a", "b", "c"], columns: [0, 1], rows: [], sheets: [], sheet: null };
const INPUTS = [
  [{ kind: "image" }, "P1 2 2 1 0 0 1"],
  [{ kind: "drawing" }, '<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0h9v9z"/></svg>'],
  [{ kind: "outline", table, isOnEarth: true }, "0,0\n1,1\n"],
  [{ kind: "measurements", table }, "0,0\n1,1\n"],
];

/** Park and Miller's generator. */
function picker(seed) {
  return (choices) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return choices[seed % choices.length];
  };
}

function anyValue(control, plan, pick) {
  if (control.type === "select") return pick(control.choices(plan))[0];
  if (control.type === "slider") return String(pick(control.stops));
  return pick({ check: ["", "on"], number: ["", "3"] }[control.type] ?? [""]);
}

test("no use of the controls gives options that contradict each other", () => {
  const pick = picker(1);
  const reached = new Set();
  for (let trial = 0; trial < 400; trial++) {
    const [survey, content] = pick(INPUTS);
    let settings = {};
    for (let step = 0; step < 40; step++) {
      const plan = makePlan(settings, survey);
      const control = pick(CONTROLS.filter(({ key }) => key in plan.values));
      const value = anyValue(control, plan, pick);
      const unit = control.units && { [`${control.key}_unit`]: pick(control.units(plan))[0] };
      const edit = { ...control.alsoSets?.(value, plan), ...unit, [control.key]: value };
      const other = [{ purpose: pick(PURPOSES).key }, { format: pick(plan.purpose.formats) }];
      settings = { ...settings, ...scoped(pick([edit, edit, edit, edit, ...other]), plan) };
      reached.add(control.key);
    }
    const { options } = makePlan(settings, survey);
    const stop = () => assert.fail("the options were accepted");
    assert.throws(
      () => convert(content, options, stop),
      (error) => error.kind !== "option" || assert.fail(`${error} in ${JSON.stringify(settings)}`),
    );
  }
  assert.equal(reached.size, new Set(CONTROLS.map(({ key }) => key)).size);
});

test("every notice of the library has words of the page's own, and no flag", () => {
  const source = readFileSync(join(crate, "../bezfit-job/src/kept/page/notices.rs"), "utf8");
  const lines = source.split("\n").filter((line) => /code(":| =)/.test(line));
  const pattern = /(?<="code": "|\{ ")(?!code)[a-z-]+/g;
  const codes = new Set(lines.flatMap((line) => line.match(pattern) ?? []));
  assert.ok(codes.size >= 23, `${codes.size}`);
  const plan = makePlan({}, { kind: "measurements", table });
  for (const code of codes) {
    const cause = "--cut-line cannot be used with --max-degree";
    const message = word({ code, cause, option: "order" }, plan, undefined);
    assert.doesNotMatch(message.text, /cannot be used/, code);
    assert.doesNotMatch(JSON.stringify(message), /--/, code);
  }
});

test("changes of colour carry over to another trace's paints", () => {
  const changes = changesTo("f00000=0000ff,f40000=00ff00,123456=none", ["#ffffff", "#f50101"]);
  assert.equal(changesAsText(changes), "f50101=00ff00");
});

test("a number is never taken in another unit than it was given in", () => {
  const settings = { size: "200", tolerance: "0.05", tolerance_unit: "mm" };
  const tolerance = (more) =>
    makePlan({ ...settings, ...more }, { kind: "outline" }).options.tolerance;
  assert.equal(tolerance({}), "0.05mm");
  assert.equal(tolerance({ "format of outline": "dat" }), undefined);
});

test("a purpose goes for files of one kind, and a drawing keeps its own size", () => {
  const [image, readings, foil] = ["image", "measurements", "outline"].map((kind) => ({ kind }));
  const { purpose: _, ...shared } = {
    ...scoped({ purpose: "part" }, makePlan({}, image)),
    ...scoped({ purpose: "stroke" }, makePlan({}, readings)),
  };
  const purposes = [image, readings, foil].map((survey) => makePlan(shared, survey).purpose.key);
  assert.deepEqual(purposes, ["part", "stroke", "outline"]);
  const width = (hasSize) =>
    makePlan({ purpose: "sticker" }, { kind: "drawing", hasSize }).options.width;
  assert.deepEqual([width(false), width(true)], ["80mm", undefined]);
});
