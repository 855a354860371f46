// clearcut verify: checks a certificate against its model.
import { verify } from "../../audit/index.js";
import { describeProven } from "../proven.js";
import { defineCommand } from "../command.js";
import { fileLabel, readTextFile } from "../input.js";
import { readModelFile } from "../model-file.js";

export const command = defineCommand({
  description:
    "Checks in exact arithmetic that a certificate is about the model and proves its claim. No solver takes part. " +
    "Exits with 0 if it is valid, and with 1, naming the line at fault, if it isn't.",
  arguments: [
    { name: "MODEL", help: "The model, in any format that solve reads" },
    { name: "CERTIFICATE", help: "A VIPR 1.0 file, as solve --certificate writes" },
  ],
  flags: {},
  examples: ["clearcut solve plan.mps --certificate plan.vipr", "clearcut verify plan.mps plan.vipr"],
  run([modelPath, path], _flags, host) {
    const verdict = verify(readModelFile(modelPath, host, { exact: true }), readTextFile(path));
    if (!verdict.valid) {
      const reason = `Line ${verdict.line}: ${verdict.reason}`;
      return { json: { ...verdict, reason }, text: `Rejected: ${fileLabel(path)}. ${reason}\n`, exitCode: 1 };
    }
    return { json: verdict, text: `The certificate is valid. ${describeProven(verdict)}` };
  },
});
