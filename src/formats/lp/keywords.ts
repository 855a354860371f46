// The headers of an LP file's sections, in every spelling that tools write.

export type Section =
  | "minimize"
  | "maximize"
  | "constraints"
  | "moreConstraints"
  | "generalConstraints"
  | "piecewiseObjective"
  | "scenario"
  | "bounds"
  | "integers"
  | "binaries"
  | "semiContinuous"
  | "semiInteger"
  | "sets"
  | "end";

/** A space stands for any blanks. Where one spelling begins another, the longer comes first. */
const SPELLINGS: Readonly<Record<Section, string>> = {
  minimize: "min(?:imi[sz]e|imum)?",
  maximize: "max(?:imi[sz]e|imum)?",
  constraints: "subject to|such that|s\\.t\\.?|st\\.?",
  moreConstraints: "lazy constraints(?: [1-3](?=\\s*\\n))?|user cuts",
  generalConstraints: "general constraints?|gencons|g\\.c\\.",
  piecewiseObjective: "pwlobj|pwl",
  scenario: "scenario",
  bounds: "bounds?",
  integers: "generals?|gens?|integers?|ints?",
  binaries: "binary|binaries|bins?",
  semiInteger: "semi(?:-| )integers?",
  semiContinuous: "semi(?:-| )continuous|semis?",
  sets: "sos[12]?",
  end: "end",
};

const SECTIONS = /* @__PURE__ */ Object.keys(SPELLINGS) as Section[];

/** Sticky, with one group for each section. */
export const HEADER = /* @__PURE__ */ headerPattern();

function headerPattern(): RegExp {
  const groups = Object.values(SPELLINGS).map((spelling) => `(${spelling.replaceAll(" ", "[ \\t\\xa0]+")})`);
  return new RegExp(`(?:${groups.join("|")})(?![^\\0- \\xa0:\\\\])`, "iy");
}

export function sectionOf(match: RegExpExecArray): Section {
  return SECTIONS[match.indexOf(match[0], 1) - 1];
}

/** Whether a name would be taken for a header, or for the first word of one. */
export function isKeyword(name: string): boolean {
  HEADER.lastIndex = 0;
  return HEADER.test(name) || /^(subject|such|lazy|user|free)$/i.test(name);
}

/**
 * Most solvers read no constraint with two sides, so the writer makes it two, and labels the second with this suffix.
 * The reader joins them again.
 */
export const UPPER_HALF = "~upper";
