import { lstatSync, readFileSync, statSync, symlinkSync, truncateSync, chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/commands/index.js";
import { defineCommand } from "../../src/cli/command.js";
import { choiceFlag, listFlag, numberFlag, switchFlag } from "../../src/cli/flags.js";
import { commandHelp } from "../../src/cli/help.js";
import { readTextFile } from "../../src/cli/input.js";
import { checkWritable, OutputFile, writeFileWhole } from "../../src/cli/output.js";
import { parseCommandLine } from "../../src/cli/parse.js";
import { MAX_FILE_BYTES } from "../../src/formats/index.js";
import { NUMBER } from "../../src/model/index.js";
import { workspace } from "./run-cli.js";

describe("parsing", () => {
  const command = defineCommand({
    description: "",
    arguments: [
      { name: "IN", help: "" },
      { name: "OUT", help: "", optional: true },
    ],
    flags: {
      timeLimit: numberFlag("S", "", NUMBER),
      tag: listFlag("T", ""),
      mode: choiceFlag(["a", "b"], ""),
      fast: switchFlag(""),
    },
    examples: [],
    run: () => ({ json: {}, text: "" }),
  });
  const parse = (line: string) => parseCommandLine("try", command, line.split(" "));

  test("flags go anywhere, with their value after a space or an equals sign", () => {
    expect(parse("--time-limit -1.5e2 - --tag=a=b --fast --tag c --mode B -- --out")).toEqual({
      args: ["-", "--out"],
      flags: { timeLimit: -150, tag: ["a=b", "c"], mode: "b", fast: true, json: false, quiet: false, help: false },
    });
  });

  test.each([
    ["in --time-limt 1", /no flag "--time-limt". Did you mean --time-limit\?/],
    ["in --constructor", /no flag/],
    ["in --time-limit", /needs a value: --time-limit S/],
    ["in --time-limit --fast", /needs a value/],
    ["in --time-limit 10s", /must be a number, not "10s"/],
    ["in --time-limit 0x10", /must be a number/],
    ["in --mode c", /one of a, b/],
    ["in --mode a --mode b", /given 2 times/],
    ["in --fast=no", /takes no value/],
    ["--fast", /IN is missing. Usage: clearcut try IN \[OUT\]/],
    ["a b c", /"c" is one argument too many/],
  ])("%s is refused", (line, message) => expect(() => parse(line)).toThrow(message));
});

test.each([...COMMANDS.keys()])("the help of %s has an example, and its examples parse", async (name) => {
  const { command } = await COMMANDS.get(name)!.load();
  expect(commandHelp(name, command)).toMatch(new RegExp(`Examples?:[^]*  clearcut ${name}\\b`));
  for (const example of command.examples) {
    const [, other, ...words] = example.split(/ [>|]/)[0].match(/"[^"]*"|\S+/g)!;
    parseCommandLine(other, (await COMMANDS.get(other)!.load()).command, words);
  }
});

describe("files", () => {
  test("a write that is given up leaves the old file, and nothing else", () => {
    const { folder, read, list } = workspace({ "a.txt": "old" });
    const file = new OutputFile(join(folder, "a.txt"));
    file.write("new".repeat(100_000));
    expect(read("a.txt")).toBe("old");
    file.close();
    expect([read("a.txt"), list()]).toEqual(["old", ["a.txt"]]);
  });

  test("a write goes through a link, and keeps the file's permissions", () => {
    const { folder, read } = workspace({ "a.txt": "old" });
    const [target, link] = [join(folder, "a.txt"), join(folder, "link")];
    chmodSync(target, 0o600);
    symlinkSync(target, link);
    writeFileWhole(link, "new");
    expect([read("a.txt"), lstatSync(link).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([
      "new",
      true,
      0o600,
    ]);
    expect(() => checkWritable(link, [target])).toThrow(/would overwrite it/);
  });

  test("a path that can't be used says why", () => {
    const { folder } = workspace({ huge: "" });
    expect(() => checkWritable(join(folder, "none/a.txt"))).toThrow(/its folder doesn't exist/);
    expect(() => checkWritable(folder)).toThrow(/it is a folder/);
    expect(() => readTextFile(folder)).toThrow(/it is a folder/);
    expect(() => readTextFile(join(folder, "none"))).toThrow(/it doesn't exist/);
    truncateSync(join(folder, "huge"), MAX_FILE_BYTES + 1);
    expect(() => readTextFile(join(folder, "huge"))).toThrow(/larger than 256 MiB/);
  });
});

describe("the process", () => {
  test("--version is the package's", () => {
    const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
    expect(workspace().run("--version")).toEqual({ exitCode: 0, stdout: `${version}\n`, stderr: "" });
  });

  test("bad usage exits with 2 and one message", () => {
    expect(workspace().run("slove a.mps")).toEqual({
      exitCode: 2,
      stdout: "",
      stderr: expect.stringMatching(/^error: There is no command "slove". Did you mean solve\?[^\n]*\n$/),
    });
  });

  test("bad input names its file and line, and what it quotes can't control the terminal", () => {
    const { run, runJson } = workspace({ "a.lp": "min\n x\nst\n x \u009b2J >= 1\nend" });
    expect(run("convert a.lp a.mps")).toMatchObject({
      exitCode: 2,
      stderr: expect.stringMatching(/^error: a.lp:4: .*"\\u009b2J"/),
    });
    expect(runJson("convert a.lp a.mps")).toMatchObject({
      exitCode: 2,
      stderr: "",
      json: { error: { message: expect.stringContaining("\u009b2J"), file: "a.lp", line: 4 } },
    });
  });
});
