// The file's name and the result's figures.
/** @import { Result } from "../messages.js" */
/** @import { Plan } from "../model.js" */
/** @import { Session } from "../session.js" */

import { fill, find, make, setText } from "../dom.js";
import { count, distance, fileSize, millimeters } from "../text.js";

/**
 * @param {Session} session
 * @param {Plan} plan
 */
export function show({ file, result, status }, plan) {
  setText("name", file?.name ?? "");
  setText("found", result ? findings(result, plan).filter(Boolean).join(" · ") : "");
  const names = ["Segments", "File", plan.input === "image" ? "Match" : "Largest error"];
  const shown = result ? figures(result, plan) : names.map((it) => [it, "–"]);
  fill(find("figures", HTMLElement), shown, () =>
    shown.map(([name = "", value = ""]) =>
      make("div", {}, make("dt", {}, name), make("dd", {}, value)),
    ),
  );
  const spoken = shown.map((figure) => figure.join(" ")).join(", ");
  setText("spoken", status.kind === "done" ? `${file?.name} is ready. ${spoken}.` : "");
}

/**
 * @param {Result} result
 * @param {Plan} plan
 */
function figures({ report, file, linesAndArcs }, { survey }) {
  const { findings, regressions, unit } = report;
  const degrees = survey.isOnEarth && unit === "data" ? "°" : "";
  const [regression] = regressions.length === 1 ? regressions : [];
  const fit = [
    findings && ["Match", `${findings.match.toFixed(2)}%`],
    regression?.degrees_of_freedom && [
      "Scatter",
      distance(regression.deviation, unit === "decade" ? unit : "data"),
    ],
  ].find(Boolean);
  const size = linesAndArcs
    ? ["Lines + arcs", linesAndArcs.map((it) => it.toLocaleString("en")).join(" + ")]
    : ["Segments", report.segments.toLocaleString("en")];
  return [
    size,
    ["File", fileSize(file.size)],
    fit || ["Largest error", distance(report.error, unit) + degrees],
  ];
}

/**
 * @param {Result} result
 * @param {Plan} plan
 */
function findings({ report, frame }, { survey, input, values }) {
  const { findings } = report;
  return [
    input === "points" && !values.series && survey.points && count(survey.points, "point"),
    survey.segments && `was ${count(survey.segments, "segment")}`,
    count(report.paths, "path"),
    findings?.restored && "restored",
    findings?.inverted && "light on dark",
    findings?.gradients && count(findings.gradients, "gradient"),
    findings?.posterized && "texture simplified",
    report.degree && `degree ${report.degree}`,
    frame.size && millimeters(frame.size),
    frame.cutSize && `cut to ${millimeters(frame.cutSize)}`,
  ];
}
