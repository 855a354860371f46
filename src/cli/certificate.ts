// The --certificate flag: proves the answer of a solve and writes the proof.
import { type Answer, type Certification, certifyAsync, type CertifyOptions } from "../certify/index.js";
import { countOf, type Model } from "../model/index.js";
import type { Host } from "./command.js";
import { writeFileWhole } from "./output.js";
import { describeProven } from "./proven.js";

/**
 * Proves the answer and writes the certificate to `path`. Returns the value of the JSON key `certificate` and lines for
 * the report. With no proof, it warns and leaves the file alone.
 */
export async function writeCertificate(
  path: string,
  model: Model,
  answer: Answer,
  options: Pick<CertifyOptions, "timeLimit" | "signal">,
  host: Host,
): Promise<{ json: object; text: string }> {
  const onProgress: CertifyOptions["onProgress"] = ({ seconds, nodes }) =>
    host.progress(`Proving: ${seconds.toFixed(1)} s, ${countOf(nodes, "node")}`);
  const certification: Certification =
    answer.status === "limit" || answer.status === "interrupted"
      ? { proven: false, reason: "The solve was stopped before it reached a verdict." }
      : await certifyAsync(model, answer, { ...options, onProgress });
  if (!certification.proven) {
    host.warn(`No certificate was written. ${certification.reason}`, { file: path });
    return { json: { ...certification, file: null }, text: `No certificate. ${certification.reason}\n` };
  }
  const { text, ...summary } = certification;
  writeFileWhole(path, text);
  if (summary.discrepancy !== null) host.warn(summary.discrepancy);
  return { json: { ...summary, file: path }, text: `Wrote the certificate ${path}. ${describeProven(summary)}` };
}
