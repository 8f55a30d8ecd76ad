// The root of the package's type declarations, which are generated from the scripts' comments.

export type { OnProgress } from "./calls.js";
export * from "./index.js";
export type * from "./types.js";
