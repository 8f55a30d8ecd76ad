// The npm package, packed and installed as a user would have it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertAlike } from "./chromium.js";
import { command, crate, dataset, expected, scratch, workbook } from "./support.js";

const npm = (cwd, ...args) => execFileSync("npm", [...args, "--ignore-scripts"], { cwd });
const [packed] = JSON.parse(npm(crate, "pack", "--json", "--pack-destination", scratch));
writeFileSync(join(scratch, "package.json"), '{ "type": "module" }');
npm(scratch, "install", "--offline", "--no-audit", "--no-fund", `./${packed.filename}`);
writeFileSync(join(scratch, "user.js"), 'export * from "bezfit";');
const bezfit = await import(pathToFileURL(join(scratch, "user.js")));

const read = (name) => readFileSync(dataset(name));
const circle = (count, radius) =>
  Array.from({ length: count }, (_, step) => {
    const angle = (2 * Math.PI * step) / count;
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });

/** De Casteljau's algorithm. */
function evaluate(points, t) {
  if (points.length === 1) return points[0];
  const between = (point, index) => point.map((to, axis) => t * to + (1 - t) * points[index][axis]);
  return evaluate(points.slice(1).map(between), t);
}

function assertOnCircle(segments, [x, y], radius, slack) {
  assert.ok(segments.length > 0);
  for (const place of segments.flatMap((segment) =>
    [0, 0.3, 0.5, 0.8].map((t) => evaluate(segment, t)),
  )) {
    assert.ok(Math.abs(Math.hypot(place[0] - x, place[1] - y) - radius) <= slack, `${place}`);
  }
}

test("the package has the workspace's version", () => {
  assert.equal(command(["--version"]).output.toString().trim(), `bezfit ${packed.version}`);
});

test("its types accept a program, and refuse its mistakes", () => {
  copyFileSync(join(crate, "tests/typed.ts"), join(scratch, "typed.ts"));
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  const tsc = join(crate, "node_modules/.bin/tsc");
  execFileSync(tsc, [...flags, "typed.ts"], { cwd: scratch, stdio: "inherit" });
});

for (const [job, file, options] of [
  ["trace", "images/kanji.png", {}],
  ["trace", "images/lighthouse.png", {}],
  ["trace", "images/fork.png", { restore: true }],
  ["trace", "images/bicycle.png", { centerline: true }],
  ["trace", "images/bicycle.png", { strokes: true, layers: true, recolor: ["000000=0055ff"] }],
  ["trace", "images/fork.png", { method: "nelder-mead" }],
  ["trace", "images/fork.png", { method: "stoce", seed: 3 }],
  ["fit", "points/naca-2412.csv", { tolerance: 0.0005 }],
  ["fit", "points/shark-fin.csv", { degree: "auto", "max-degree": 6 }],
  ["fit", "points/stroke-loop.csv", { method: "newton-lagrange", tolerance: "1%" }],
  ["fit", "points/function-peak.csv", { method: "shaped" }],
  ["fit", "points/naca-2412.csv", { arcs: true }],
  ["fit", "points/function-peak.csv", { function: true }],
  ["fit", "points/function-peak.csv", { function: true, robust: true, gap: "50%" }],
  ["fit", "points/naca-2412.csv", { extrema: true, tolerance: "0.1mm", width: "200mm" }],
  ["trace", "images/fork.png", { tolerance: "0.2mm", width: "80mm" }],
]) {
  const flags = Object.entries(options).map(
    ([name, value]) => `--${name}${value === true ? "" : `=${value}`}`,
  );
  test(`${job} ${file} ${flags.join(" ")} agrees with the command`, async () => {
    const result = bezfit[job](read(file), options);
    await assertAlike(result.toSvg(), expected(job, dataset(file), "svg", ...flags));
    assert.equal(bezfit.convert(read(file), options).toSvg(), result.toSvg());
  });
}

test("a function has its statistics and its band", () => {
  const points = Array.from({ length: 50 }, (_, x) => [x, x === 20 ? 99 : x + 0.1 * (-1) ** x]);
  const { report } = bezfit.fit(points, { function: true, robust: true, band: 95 });
  const [{ outliers, deviation, band }] = report.regressions;
  assert.deepEqual(outliers, [20]);
  assert.ok(Math.abs(deviation - 0.1) < 0.01);
  assert.ok(band.every(([x, lower, upper]) => lower < x && x < upper && upper - lower < 0.2));
});

test("other options do not pass for agreement", async () => {
  const wanted = expected("trace", dataset("images/lighthouse.png"), "svg");
  for (const options of [{ colors: 6 }, { tolerance: 4 }, { width: "80mm" }]) {
    const svg = bezfit.trace(read("images/lighthouse.png"), options).toSvg();
    await assert.rejects(assertAlike(svg, wanted), assert.AssertionError, JSON.stringify(options));
  }
});

test("pixels of a disc give its circle", () => {
  const [width, height] = [80, 60];
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    const distance = Math.hypot((pixel % width) + 0.5 - 45, Math.floor(pixel / width) + 0.5 - 30);
    data.fill(255 * (distance - 19.5), 4 * pixel, 4 * pixel + 3);
  }
  const { drawing } = bezfit.trace({ data, width, height });
  assertOnCircle(drawing.shapes[0].paths[0].segments, [45, 30], 20, 0.1);
});

test("points of a circle give it, in every format", () => {
  const result = bezfit.fit(circle(200, 25), { closed: true, tolerance: 0.01, width: "50mm" });
  assertOnCircle(result.drawing.shapes[0].paths[0].segments, [0, 0], 25, 0.011);
  assert.ok(bezfit.formats().length >= 7);
  for (const format of bezfit.formats()) assert.ok(result.write(format).bytes.length > 100, format);
});

test("a turned and enlarged stroke is recognised", () => {
  const stroke = circle(100, 1)
    .slice(0, 70)
    .map(([x, y]) => [x + y * y, y]);
  const likeness = bezfit.compare(
    stroke,
    stroke.map(([x, y]) => [-2 * y, 2 * x]),
  );
  assert.ok(likeness.distance < 1e-6 && Math.abs(likeness.rotation - 90) < 1e-3);
  assert.ok(Math.abs(likeness.scale - 2) < 1e-6);
});

test("the live fitter follows a circle, and keeps what it has settled", () => {
  const live = new bezfit.Live(0.05);
  for (const [x, y] of circle(2000, 300)) live.push(x, y);
  const settled = [...live.settled];
  assertOnCircle([...settled, ...live.tail], [0, 0], 300, 0.06);
  assert.ok(settled.length > 0);
  assert.deepEqual(live.finish().slice(0, settled.length), settled);
  assert.throws(() => new bezfit.Live(-1), { kind: "option" });
});

test("it reads SVG, workbooks and every code page", () => {
  const svg = expected("fit", dataset("sources/plane.svg"), "svg").toString();
  assert.equal(bezfit.convert(read("sources/plane.svg")).toSvg(), svg);
  const points = circle(12, 5);
  assert.deepEqual(
    bezfit.convert(readFileSync(workbook({ A: points }))).drawing,
    bezfit.fit(points).drawing,
  );
  const table = Buffer.from("series,x,y\n\x95\x5c,0,0\n\x95\x5c,1,1\n", "latin1");
  assert.equal(bezfit.fit(table, { encoding: "shift_jis" }).drawing.shapes[0].name, "表");
});

test("errors name the cause", () => {
  for (const [attempt, kind, message] of [
    [() => bezfit.trace("words"), "input", /not a PNG/],
    [() => bezfit.trace({ data: new Uint8Array(7), width: 1, height: 1 }), "input", /four bytes/],
    [() => bezfit.fit([[0, 0], [1]]), "input", /line 2/],
    [
      () =>
        bezfit.fit([
          [0, 0],
          [1, null],
          [2, 2],
        ]),
      "input",
      /line 2/,
    ],
    [() => bezfit.fit(circle(9, 1), { tolerence: 1 }), "option", /"tolerence": there is no such/],
    [() => bezfit.fit(circle(9, 1), { tolerance: NaN }), "option", /--tolerance must be/],
    [() => bezfit.fit(circle(9, 1)).write("doc"), "option", /svg, pdf/],
  ]) {
    assert.throws(attempt, { name: "BezfitError", kind, message });
  }
});

test("progress rises to 1, and an exception from it stops the work and loses nothing", () => {
  const heard = [];
  const result = bezfit.trace(read("images/lighthouse.png"), {}, (done) => heard.push(done));
  assert.deepEqual(
    heard,
    heard.toSorted((a, b) => a - b),
  );
  assert.ok(heard.length > 3 && heard.at(-1) === 1);
  const before = result.toSvg();
  const stop = () => {
    throw new RangeError("enough");
  };
  assert.throws(() => result.update({ colors: 2 }, stop), RangeError);
  assert.equal(result.toSvg(), before);
});

test("templates are ranked, within a limit on the turn", () => {
  const [vee, wedge, wider] = ["0,2\n1,0\n2,2", "0,0\n1,2\n2,0", "0,2\n2,0\n4,2"];
  const order = (options) => bezfit.rank(vee, [wider, wedge], options).map((it) => it.template);
  assert.deepEqual(order({}), [1, 0]);
  assert.deepEqual(order({ max_rotation: 30 }), [0, 1]);
  assert.ok(bezfit.compare(vee, wedge, { max_rotation: 30 }).distance > 0.9);
});

test("methods gives the command's table", () => {
  const file = dataset("images/fork.png");
  const comparison = bezfit.methods({ fork: readFileSync(file) }, { seeds: 2 });
  const native = JSON.parse(expected("methods", file, "json", "--seeds", "2"));
  const counts = ({ inputs }) => inputs[0].rows.map((row) => [row.method, row.segments, row.note]);
  assert.deepEqual(counts(comparison), counts(native));
  assert.ok(comparison.inputs[0].rows[0].seconds > 0);
  assert.match(comparison.write("latex"), /\\caption\{fork: 688 points/);
  assert.throws(() => bezfit.methods({ fork: "0,0\n1,1" }, { only: ["guess"] }), {
    kind: "option",
  });
  assert.throws(() => bezfit.methods("0,0\n1,1"), { kind: "input" });
});

test("the README's example runs", () => {
  const [, example] = readFileSync(join(crate, "README.md"), "utf8").match(/```js\n(.*?)```/s);
  writeFileSync(join(scratch, "example.js"), example);
  copyFileSync(dataset("images/lighthouse.png"), join(scratch, "logo.png"));
  execFileSync(process.execPath, ["example.js"], { cwd: scratch });
  assert.match(readFileSync(join(scratch, "logo.pdf"), "latin1"), /^%PDF/);
});
