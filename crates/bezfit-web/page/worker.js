// Does the work, away from the page's thread. It serves one file, and answers requests in order.
/** @import { Answer, Options, Preview, Request } from "./messages.js" */

import { BezfitError, convert, init } from "./lib/index.js";

/** @type {Promise<ArrayBuffer>} */
let content;
/** @type {ReturnType<typeof convert> | undefined} */
let result;

/** @param {Answer} answer */
const send = (answer) => postMessage(answer);
/** @param {number} done */
const onProgress = (done) => send({ done });

addEventListener("message", async (/** @type {MessageEvent<Request>} */ { data }) => {
  const { opening, options, file } = data;
  if (opening) content = init(opening.module).then(() => opening.content.arrayBuffer());
  try {
    const current = run(await content, options);
    send({ value: file ? current.write(file.format, file.layout, onProgress) : preview(current) });
  } catch (error) {
    const isFault = !(error instanceof BezfitError);
    send({ failure: explain(error), warnings: isFault ? [] : error.warnings, isFault });
  }
});

/**
 * @param {ArrayBuffer} bytes
 * @param {Options} options
 */
function run(bytes, options) {
  result?.update(options, onProgress);
  result ??= convert(bytes, options, onProgress);
  return result;
}

/**
 * @param {NonNullable<typeof result>} current
 * @returns {Preview}
 */
function preview(current) {
  const [svg, html] = [current.write("svg"), current.write("html")];
  const decoder = new TextDecoder();
  const root = /<svg\s[^>]*>/.exec(decoder.decode(svg.bytes))?.[0] ?? "";
  const length = (/** @type {string} */ name) =>
    new RegExp(`\\s${name}="([^"]*)"`).exec(root)?.[1] ?? "";
  return {
    report: { ...current.report, warnings: [...current.report.warnings, ...svg.warnings] },
    page: decoder.decode(html.bytes),
    svgBytes: svg.bytes.length,
    svgSize: ["width", "height"].map(length),
  };
}

/** @param {unknown} error */
function explain(error) {
  if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) {
    return "the work stopped, most likely for lack of memory; try a smaller file, or the bezfit command";
  }
  return error instanceof Error ? error.message : String(error);
}
