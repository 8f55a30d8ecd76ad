// Judges what the page saves by what the command writes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, symlinkSync } from "node:fs";
import { basename, delimiter, extname, join } from "node:path";
import { assertAlike } from "../chromium.js";
import { program, scratch, write } from "../support.js";
import { download, settled, text } from "./browser.js";

const NUMBER = /-?\d*\.?\d+(?:e[-+]?\d+)?/g;

/**
 * Requires that the page shows the command with these flags, and that a shell, given that very
 * line, writes the file that the page saves.
 */
export async function assertDownload(page, input, flags, file) {
  const { name, bytes } = file ?? (await download(page));
  await settled(page);
  const line = await text(page, "command");
  assert.equal(/(?: (--.*))? -o /.exec(line)[1] ?? "", flags);
  await assertSame(name, bytes, runLine(line, input, name));
  return bytes;
}

/** What a command line writes, in a folder with only its input. */
export function runLine(line, input, output) {
  const cwd = mkdtempSync(join(scratch, "shell-"));
  copyFileSync(input, join(cwd, basename(input)));
  symlinkSync(program, join(cwd, "bezfit"));
  const env = { PATH: cwd + delimiter + process.env.PATH };
  execFileSync("sh", ["-c", line], { cwd, env, stdio: "pipe" });
  return readFileSync(join(cwd, output));
}

/** The bytes can differ, as the module has its own `exp`, `sin` and the like. */
export async function assertSame(name, actual, wanted) {
  const format = extname(name).slice(1);
  if (actual.equals(wanted)) return;
  if (format === "svg") return assertAlike(actual, wanted);
  if (format === "png") return assertAlike(...[actual, wanted].map(pngAsSvg));
  if (["pdf", "eps"].includes(format)) {
    return assertAlike(...[actual, wanted].map((bytes) => pageAsSvg(bytes, format)));
  }
  const [one, other] = [actual, wanted].map((it) => String(it).replace(/base64,[^"]*/g, ""));
  assert.equal(
    one.replace(NUMBER, "0").replace(/[0 ]+/g, "0"),
    other.replace(NUMBER, "0").replace(/[0 ]+/g, "0"),
  );
  const [numbers, wantedNumbers] = [one, other].map((it) => it.match(NUMBER).map(Number));
  assert.equal(numbers.length, wantedNumbers.length);
  for (const [index, number] of wantedNumbers.entries()) {
    const isNear = Math.abs(numbers[index] - number) <= 1e-3 * (1 + Math.abs(number));
    assert.ok(isNear, `${name} has ${numbers[index]}, not ${number}`);
  }
}

/** The picture in an SVG document, with a path for the count of coordinates. */
function pngAsSvg(bytes) {
  const size = `width="${bytes.readUInt32BE(16)}" height="${bytes.readUInt32BE(20)}"`;
  const image = `<image ${size} href="data:image/png;base64,${bytes.toString("base64")}"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${image}<path d="M0 0"/></svg>`;
}

/** As Ghostscript reads it. */
function pageAsSvg(bytes, format) {
  const flags = ["-q", "-dBATCH", "-dNOPAUSE", "-dEPSCrop", "-dGraphicsAlphaBits=4"];
  const output = ["-sDEVICE=png16m", "-r144", "-sOutputFile=-"];
  return pngAsSvg(execFileSync("gs", [...flags, ...output, write(`page.${format}`, bytes)]));
}

/** The files of a ZIP file by name, as Python reads them. */
export function unzipped(bytes) {
  const script = `import json, sys, zipfile
archive = zipfile.ZipFile(sys.argv[1])
print(json.dumps({name: archive.read(name).hex() for name in archive.namelist()}))`;
  const files = JSON.parse(execFileSync("python3", ["-c", script, write("all.zip", bytes)]));
  return new Map(Object.entries(files).map(([name, hex]) => [name, Buffer.from(hex, "hex")]));
}
