// The WebAssembly module. It loads in the background, so nothing else waits for it to be used.

import { init } from "../lib/index.js";

/** @type {Promise<WebAssembly.Module> | undefined} */
let loading;
let loaded = false;

/** Compiles it once, for this thread and the workers. After a failure, it tries again. */
export function loadModule() {
  loading ??= compile().catch((error) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

export function isLoaded() {
  return loaded;
}

async function compile() {
  const response = await fetch(new URL("../lib/wasm/bezfit_bg.wasm", import.meta.url));
  // Streaming would need the right media type, which not every static host sends.
  const module = await WebAssembly.compile(await response.arrayBuffer());
  await init(module);
  loaded = true;
  return module;
}
