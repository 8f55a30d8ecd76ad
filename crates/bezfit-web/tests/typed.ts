// A user's program. It is only type-checked, against the installed package.

import { compare, fit, Live, methods, type Report, rank, type Segment, trace } from "bezfit";

const traced = trace(new Uint8Array(), { colors: 4, width: "80mm" }, (done) => done.toFixed());
export const report: Report = traced.report;
export const file = new Blob([traced.write("pdf", { crop: true }).bytes]);
export const segments: readonly Segment[] = new Live(1).settled;
export const distance: number = compare([[0, 1]], "0,1").distance;
export const closest: number | undefined = rank("", [""], { max_rotation: 30 })[0]?.template;
export const table: string = methods({ a: "" }, { seeds: 3 }).write("latex");

// @ts-expect-error: only a fit has a degree.
trace("", { degree: 3 });
// @ts-expect-error: there is no such method.
fit("", { method: "guess" });
// @ts-expect-error: a fit has no findings.
fit("").report.findings.match;
