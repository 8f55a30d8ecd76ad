// What both suites share. They need `cargo xtask web`, `npm run types`, and the command.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { after } from "node:test";
import { site } from "./site.js";

export const crate = resolve(import.meta.dirname, "..");
export const target = resolve(site, "..");
export const scratch = mkdtempSync(join(tmpdir(), "bezfit-"));
after(() => rmSync(scratch, { recursive: true, force: true }));

export const dataset = (name) => resolve(crate, "../../datasets", name);

/** The command, which `BEZFIT` names unless it is the dev build. */
export const program = process.env.BEZFIT ?? join(target, "debug/bezfit");

export function command(args, cwd = scratch) {
  const { stdout, stderr, status, error } = spawnSync(program, args, { cwd, maxBuffer: 1 << 26 });
  if (error) throw error;
  return { output: stdout, messages: stderr.toString(), status };
}

/** What the command writes. */
export function expected(job, file, format, ...flags) {
  const { output, messages, status } = command([job, file, "-f", format, "-o", "-", ...flags]);
  assert.equal(status, 0, messages);
  return output;
}

/** Writes a file among the tests' own, and gives its path. */
export function write(name, content) {
  const path = join(scratch, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** The path of the least workbook with these sheets, each of rows of numbers. */
export function workbook(sheets) {
  const kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const link = (id, kind, to) =>
    `<Relationship Id="${id}" Type="${kinds}/${kind}" Target="${to}"/>`;
  const names = Object.keys(sheets);
  const list = names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join("");
  const links = names.map((name) => link(name, "worksheet", `worksheets/${name}.xml`)).join("");
  const main = link("main", "officeDocument", "xl/workbook.xml");
  write("_rels/.rels", `<Relationships>${main}</Relationships>`);
  write("xl/workbook.xml", `<workbook xmlns:r="${kinds}"><sheets>${list}</sheets></workbook>`);
  write("xl/_rels/workbook.xml.rels", `<Relationships>${links}</Relationships>`);
  for (const [name, rows] of Object.entries(sheets)) {
    const cells = rows.map(
      (row) => `<row>${row.map((it) => `<c><v>${it}</v></c>`).join("")}</row>`,
    );
    const data = `<sheetData>${cells.join("")}</sheetData>`;
    write(`xl/worksheets/${name}.xml`, `<worksheet>${data}</worksheet>`);
  }
  execFileSync("python3", ["-m", "zipfile", "-c", "book.xlsx", "_rels", "xl"], { cwd: scratch });
  return join(scratch, "book.xlsx");
}
