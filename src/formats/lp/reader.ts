// Reads an LP file: the objective, then one section after another up to End.
import { describeValue, INTEGER, type Problem, SEMI } from "../../model/index.js";
import { Draft, type DraftOptions } from "../draft/index.js";
import { readConstraint } from "./constraints.js";
import { Declarations } from "./declarations.js";
import { HEADER, type Section, sectionOf } from "./keywords.js";
import { OBJECTIVE, Parser } from "./parser.js";
import { Tokens } from "./tokens.js";

/** Tools record the model's name in one of the first comments. */
const NAME_COMMENT = /^\\[* \t]*(?:Problem name[ \t]*:|Problem:|Model )[ \t]*(.*?)(?: \*\\)?$/im;
const NAME_COMMENT_REACH = 400;

export function readLp(text: string, options: DraftOptions = {}): Problem {
  const tokens = new Tokens(text, options.exact);
  // The draft judges what has been read, so its errors belong to the token before the current one.
  const draft = new Draft({
    get line(): number {
      return tokens.previousLine;
    },
  });
  const parser = new Parser(tokens, draft);
  const declarations = new Declarations(parser);
  draft.name = NAME_COMMENT.exec(text.slice(0, NAME_COMMENT_REACH))?.[1].trim() ?? "";
  readObjective(parser);
  for (let section = headerHere(parser); section !== "end"; section = headerHere(parser)) {
    const readItem = itemReader(section, parser, declarations);
    skipHeader(tokens);
    while (!parser.atEndOfSection()) readItem();
  }
  skipHeader(tokens);
  if (!tokens.is("end")) tokens.fail(`${tokens.describe()} comes after End. Move End to the last line.`);
  declarations.applyConventions();
  return draft.finish(options);
}

function readObjective(parser: Parser): void {
  const { tokens, draft } = parser;
  const match = tokens.match(HEADER);
  const section = match && sectionOf(match);
  if (section === "constraints") return;
  if (section !== "minimize" && section !== "maximize") {
    parser.expected("Minimize or Maximize", "Start the model with one of them; a comment starts with a backslash.");
  }
  draft.sense = section === "minimize" ? 1 : -1;
  if (tokens.match(/\w+:[^\n]*;/y)) parser.refuseLpSolve();
  skipHeader(tokens);
  if (tokens.match(/multi-objectives?\b/iy)) parser.refuse("several objectives");
  draft.objectiveName = tokens.match(/(?:s\.t\.|st):[ \t]*[\r\n]/iy) ? "" : parser.takeLabel();
  const isEmpty = tokens.indent >= 0 && parser.atEndOfSection();
  if (!isEmpty) draft.addOffset(parser.readSum(OBJECTIVE));
}

/** The section whose header is the current token. */
function headerHere(parser: Parser): Section {
  const { tokens, draft } = parser;
  if (tokens.is("end")) tokens.fail("The file ends without End, so it may be cut off. Copy it again, or add End.");
  const match = tokens.match(HEADER);
  if (match === null) {
    const remedy = tokens.is("label")
      ? "clearcut doesn't solve several objectives; put"
      : "Put a sign between terms, and";
    parser.expected("+, - or Subject To", `${remedy} the constraints under Subject To.`);
  }
  if (draft.columns.has(match[0])) {
    draft.warnings.add(
      "keyword as a name",
      tokens.line,
      () => `${describeValue(match[0])} is read as the start of a section. If the variable is meant, indent it.`,
    );
  }
  return sectionOf(match);
}

function skipHeader(tokens: Tokens): void {
  tokens.skip((tokens.match(HEADER) as RegExpExecArray)[0].length);
  if (tokens.isSymbol(":")) tokens.advance();
}

function itemReader(section: Exclude<Section, "end">, parser: Parser, declarations: Declarations): () => unknown {
  switch (section) {
    case "constraints":
    case "moreConstraints":
      return () => (declarations.atSet() ? declarations.readSet(true) : readConstraint(parser));
    case "bounds":
      return () => declarations.readBound();
    case "integers":
      return () => declarations.readKind(INTEGER);
    case "binaries":
      return () => declarations.readBinary();
    case "semiContinuous":
      return () => declarations.readKind(SEMI);
    case "semiInteger":
      return () => declarations.readKind(SEMI | INTEGER);
    case "sets":
      return () => declarations.readSet(false);
    case "minimize":
    case "maximize":
      return parser.refuse("several objectives");
    case "generalConstraints":
      return parser.refuse("general constraints");
    case "piecewiseObjective":
      return parser.refuse("piecewise-linear terms");
    case "scenario":
      return parser.refuse("several scenarios");
  }
}
