// What people want from a file, and the first guess at it.
/** @import { Source, Survey } from "../messages.js" */
/** @import { InputKind, Purpose } from "../model.js" */

/** The value of a box that is ticked. */
export const ON = "on";

/** @type {Purpose[]} */
export const PURPOSES = [
  {
    key: "artwork",
    label: "Edit or print",
    hint: "Filled shapes, with as few nodes as will do.",
    inputs: ["image", "drawing"],
    formats: ["svg", "pdf", "eps", "dxf", "json", "html", "png"],
    defaults: {},
  },
  {
    key: "part",
    label: "Cut a part",
    hint: "Closed contours at true size, for a laser, a mill or a vinyl cutter.",
    inputs: ["image", "drawing"],
    formats: ["dxf", "svg", "pdf", "eps"],
    defaults: { crop: ON, arcs: ON },
  },
  {
    key: "sticker",
    label: "Cut a sticker",
    hint: "The artwork, and one smooth line round it for the cutter.",
    inputs: ["image", "drawing"],
    formats: ["pdf", "svg", "eps", "dxf"],
    defaults: { crop: ON, size: "80", cut_line: "3" },
  },
  {
    key: "plotter",
    label: "Plot lines",
    hint: "Lines for a pen plotter or an engraver, each drawn once.",
    inputs: ["image", "drawing"],
    formats: ["svg", "dxf", "pdf", "eps"],
    defaults: {},
  },
  {
    key: "measurements",
    label: "Smooth data",
    hint: "The trend of y over x, and evenly spaced samples of it.",
    inputs: ["points"],
    formats: ["csv", "svg", "pdf", "png", "html", "json", "eps", "dxf"],
    // One wild reading would put a spike in the trend. A message says what was left out.
    defaults: { robust: ON },
  },
  {
    key: "outline",
    label: "Fit an outline",
    hint: "A shape or a track that follows the points in their order.",
    inputs: ["points"],
    formats: ["svg", "dxf", "pdf", "eps", "csv", "dat", "json", "html", "png"],
    defaults: {},
  },
  {
    key: "stroke",
    label: "Tidy a stroke",
    hint: "Handwriting or a sketch, without its tremor.",
    inputs: ["points"],
    formats: ["svg", "pdf", "eps", "dxf", "json", "csv"],
    defaults: {},
  },
];

/** @type {Record<Survey["kind"], [InputKind, string]>} */
const GUESSES = {
  image: ["image", "artwork"],
  drawing: ["drawing", "artwork"],
  measurements: ["points", "measurements"],
  outline: ["points", "outline"],
  pen: ["points", "stroke"],
  unknown: ["points", "measurements"],
};

/** @param {Survey} survey */
export function guess({ kind }) {
  const [input, purpose] = GUESSES[kind];
  return { input, purpose };
}

/**
 * What a file's name suggests, until its content has been looked at.
 * @param {Source} source
 * @returns {Survey}
 */
export function surveyOfName({ name, content }) {
  if (/\.svg$/i.test(name)) return { kind: "drawing" };
  if (/\.inkml$/i.test(name)) return { kind: "pen" };
  const isImage = content.type.startsWith("image/") || /\.(p[bgpn]m|tiff?|tga)$/i.test(name);
  return { kind: isImage ? "image" : "unknown" };
}
