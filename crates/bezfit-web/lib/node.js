// Node.js cannot fetch a file, so it reads the module, and is ready on import.

import { readFile } from "node:fs/promises";
import { init } from "./index.js";

export * from "./index.js";

await init(await readFile(new URL("wasm/bezfit_bg.wasm", import.meta.url)));
