// What the user has chosen, and how controls turn that into options.

import type { Notice, Options, Result, Source, Survey } from "./messages.js";

/** By the key of each control. One that was not touched has none, and an empty text is automatic. */
export type Settings = Readonly<Record<string, string>>;

export interface OpenFile extends Source {
  /** The settings that only make sense for this file, such as its columns. */
  own: Settings;
}

/** All that undo brings back. It is never changed, only replaced. */
export interface State {
  files: readonly OpenFile[];
  /** The index of the file on show. */
  current: number;
  shared: Settings;
}

export type InputKind = "image" | "drawing" | "points";

export interface Purpose {
  key: string;
  label: string;
  hint: string;
  inputs: InputKind[];
  /** The first is the usual one. */
  formats: string[];
  defaults: Settings;
}

export interface Situation {
  survey: Survey;
  input: InputKind;
  purpose: Purpose;
  format: string;
  /** The value of each control that applies. A control's rules see those listed before it. */
  values: Settings;
}

export interface Plan extends Situation {
  options: Options;
}

/** A value, and its name on the page. */
export type Choice = [string, string];

interface Common {
  key: string;
  label: string;
  hint?: string;
  /** The id of the element that holds it. */
  group: string;
  /** Whether it belongs to one file, and not to all that are open. */
  isOwn?: boolean;
  applies(situation: Situation): boolean;
  /** Whether it is worth showing while it is untouched. */
  matters?(situation: Situation, result: Result | undefined): boolean;
  /** For a value that is not empty. By default the option of its key has that value. */
  options?(value: string, situation: Situation): Options;
  /** What else changes with it. */
  alsoSets?(value: string, situation: Situation): Settings;
}

export type Control = Common &
  (
    | { type: "check" }
    | { type: "palette" }
    | { type: "text" }
    | { type: "select"; choices(situation: Situation): Choice[] }
    | {
        type: "number";
        /** The chosen one is kept under the key with `_unit` added. */
        units?(situation: Situation): Choice[];
        automatic?(result: Result | undefined, situation: Situation): string | undefined;
      }
    | {
        type: "slider";
        stops: number[];
        /** Where it rests while it is untouched. */
        automatic(result: Result | undefined): number | undefined;
        describe(value: number): string;
      }
  );

/** How the work on a state stands. */
export type Status = { kind: "working" } | { kind: "done" } | { kind: "failed"; notices: Notice[] };

/** A button of a message: it changes settings, leads to a control, or does something else. */
export type Remedy = { label: string } & (
  | { settings: Settings }
  | { control: string }
  | { run(): void }
);

export interface Message {
  text: string;
  detail?: string;
  remedies: Remedy[];
}
