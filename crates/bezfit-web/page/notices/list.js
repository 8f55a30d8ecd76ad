// The messages on the page. A refusal lies over the viewer, and warnings stand under the figures.
/** @import { Notice } from "../messages.js" */
/** @import { Message, Plan, Remedy, Status } from "../model.js" */
/** @import { Session } from "../session.js" */

import { fill, find, make, makeButton } from "../dom.js";
import { reveal } from "../panel/form.js";
import { changesTo } from "../recoloring.js";
import { count } from "../text.js";
import * as table from "../view/table.js";
import * as viewer from "../view/viewer.js";
import { word } from "./wording.js";

/** The most messages of one kind. Each of a thousand series may have its own. */
const MOST_ALIKE = 3;

/** @type {WeakMap<Blob, Set<string>>} The warnings that were closed, for each file. */
const dismissed = new WeakMap();
/** @type {Status | undefined} */
let lastStatus;

/**
 * @param {Session} session
 * @param {Plan} plan
 */
export function show(session, plan) {
  const { status, result, file } = session;
  const [cause, ...assumed] = status.kind === "failed" ? status.notices : [];
  const refusal = cause && messageOf(cause, session, plan);
  refusal?.remedies.push(...waysOut(cause?.code, session));
  fill(find("refusal", HTMLElement), refusal ?? null, () =>
    refusal ? partsOf(refusal, session) : [],
  );

  // On a phone, the control that caused it can be a screen away.
  if (refusal && status !== lastStatus)
    find("refusal", HTMLElement).scrollIntoView({ block: "nearest" });
  lastStatus = status;

  const closed = (file && dismissed.get(file.content)) ?? new Set();
  if (file) dismissed.set(file.content, closed);
  const notices = cause ? assumed : [...(result?.notices ?? []), ...ownNotices(session, plan)];
  const warnings = [...aboutOtherFiles(session), ...thinned(notices, session, plan)].filter(
    (message) => !closed.has(keyOf(message)),
  );
  const makeItem = (/** @type {Message} */ message) => {
    const close = makeButton("×", () => {
      find("name", HTMLElement).focus({ preventScroll: true });
      closed.add(keyOf(message));
      show(session, plan);
    });
    Object.assign(close, { className: "close", ariaLabel: "Dismiss this message" });
    return make("li", {}, ...partsOf(message, session), close);
  };
  // The same words can be about another file, or another place.
  const content = [warnings, file?.name, session.state.current, notices.slice(0, 20)];
  fill(find("warnings", HTMLElement), content, () => warnings.map(makeItem));
}

/** @param {Message} message */
function keyOf({ text, detail }) {
  return `${text} ${detail}`;
}

/**
 * What matters only for a purpose or in the viewer, which the library does not know of.
 * @param {Session} session
 * @param {Plan} plan
 * @returns {Notice[]}
 */
function ownNotices({ result }, { purpose, values, survey, format }) {
  const hasNoSize = purpose.key === "part" && result && !result.frame.size && !values.size;
  const isPartlyShown = survey.hasMore && format === "svg";
  const changes = values.recolor?.split(",").filter(Boolean).length ?? 0;
  const isPaintGone = result && changesTo(values.recolor ?? "", result.paints).size < changes;
  const codes = [
    hasNoSize && "no-size",
    isPartlyShown && "partly-shown",
    isPaintGone && "paint-gone",
    values.recolor && result?.report.paths === 0 && "all-dropped",
  ];
  return codes.flatMap((code) => (code ? [{ code }] : []));
}

/**
 * @param {Notice[]} notices
 * @param {Session} session
 * @param {Plan} plan
 * @returns {Message[]}
 */
function thinned(notices, session, plan) {
  const kindOf = (/** @type {Notice} */ it) => (it.series ? it.code : JSON.stringify(it));
  /** @type {Map<string, number>} */
  const seen = new Map();
  const kept = notices.filter((notice) => {
    seen.set(kindOf(notice), (seen.get(kindOf(notice)) ?? 0) + 1);
    return (seen.get(kindOf(notice)) ?? 0) <= MOST_ALIKE;
  });
  const messages = kept.map((notice) => messageOf(notice, session, plan));
  const more = notices.length - kept.length;
  const rest = { text: `There are more like these, about ${count(more, "curve")}.`, remedies: [] };
  return more > 0 ? [...messages, rest] : messages;
}

/**
 * With the remedies that would change something, and a way to its place.
 * @param {Notice} notice
 * @param {Session} session
 * @param {Plan} plan
 * @returns {Message}
 */
function messageOf(notice, session, plan) {
  const message = word(notice, plan, session.result);
  const workOf = (/** @type {Plan | undefined} */ it) => JSON.stringify([it?.options, it?.format]);
  const remedies = message.remedies.filter((remedy) => {
    if ("settings" in remedy) return workOf(session.plan(remedy.settings)) !== workOf(plan);
    return !("control" in remedy) || remedy.control in plan.values;
  });
  const { places = [], line } = notice;
  if (places.length > 0) remedies.push({ label: "Show where", run: () => viewer.point(places) });
  if (line && table.hasLine(line)) {
    remedies.push({ label: `Show line ${line}`, run: () => table.point(line) });
  }
  return { ...message, remedies };
}

/**
 * @param {string | undefined} code
 * @param {Session} session
 * @returns {Remedy[]}
 */
function waysOut(code, session) {
  const { good, result, state } = session;
  const back = result ? "Back to the last result" : `Back to ${good?.file.name}`;
  /** @type {[unknown, string, () => void][]} */
  const ways = [
    [code === "stopped" || code === "not-loaded", "Try again", () => session.run()],
    [good && good.state !== state, back, () => session.good && session.go(session.good.state)],
    [!result, "Open another file", () => find("file", HTMLElement).click()],
  ];
  return ways.filter(([isOpen]) => isOpen).map(([, label, run]) => ({ label, run }));
}

/**
 * What the last download of all files has to say of those that are not on show.
 * @param {Session} session
 * @returns {Message[]}
 */
function aboutOtherFiles(session) {
  const { files, current } = session.state;
  const all = session.outcomes.map((outcome, index) => ({ ...outcome, index }));
  const failed = all.filter(({ file }) => !file);
  const doubted = all.filter((it) => it.file && it.notices.length > 0 && it.index !== current);
  const lack = `The download lacks ${count(failed.length, "file")} that could not be converted.`;
  /** @type {[typeof all, string][]} */
  const groups = [
    [
      failed,
      failed.length === all.length ? "No file could be converted, so nothing was saved." : lack,
    ],
    [doubted, `There are warnings about ${count(doubted.length, "other file")}.`],
  ];
  return groups
    .filter(([group]) => group.length > 0)
    .map(([group, text]) => ({
      text,
      remedies: group
        .filter(({ index }) => index !== current)
        .slice(0, MOST_ALIKE)
        .map(({ index }) => ({
          label: `Show ${files[index]?.name}`,
          run: () => session.showFile(index),
        })),
    }));
}

/**
 * @param {Message} message
 * @param {Session} session
 */
function partsOf({ text, detail, remedies }, session) {
  const buttons = remedies.map((remedy) =>
    makeButton(remedy.label, () => {
      if ("settings" in remedy) session.change(remedy.settings);
      else if ("control" in remedy) reveal(remedy.control);
      else remedy.run();
    }),
  );
  return [
    make("p", {}, text),
    ...(detail ? [make("p", { className: "detail" }, detail)] : []),
    make("div", { className: "remedies" }, ...buttons),
  ];
}
