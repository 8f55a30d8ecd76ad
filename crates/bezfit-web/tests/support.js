// What both suites share. They need `cargo xtask web`, `npm run types`, and the command.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after } from "node:test";

export const crate = resolve(import.meta.dirname, "..");
export const target = resolve(crate, "../..", process.env.CARGO_TARGET_DIR ?? "target");
export const scratch = mkdtempSync(join(tmpdir(), "bezfit-"));
after(() => rmSync(scratch, { recursive: true, force: true }));

export const dataset = (name) => resolve(crate, "../../datasets", name);

/** Runs the command, which `BEZFIT` names unless it is the dev build. */
export function command(args, cwd = scratch) {
  const program = process.env.BEZFIT ?? join(target, "debug/bezfit");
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
