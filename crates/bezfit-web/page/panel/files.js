// The list of open files.
/** @import { Session } from "../session.js" */

import { fill, find, makeButton, setShown } from "../dom.js";

const list = find("file-list", HTMLElement);

/** @param {Session} session */
export function show(session) {
  const { files, current } = session.state;
  setShown("files", files.length > 1);
  const names = files.map(({ name }) => name);
  fill(list, names, () => names.map((name, at) => makeButton(name, () => session.showFile(at))));
  for (const [index, button] of [...list.children].entries()) {
    const outcome = session.outcomes[index];
    button.ariaCurrent = String(index === current);
    button.classList.toggle("failed", Boolean(outcome && !outcome.file));
    button.classList.toggle("doubted", Boolean(outcome?.file && outcome.notices.length));
  }
}
