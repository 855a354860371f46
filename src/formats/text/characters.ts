// The codes of the characters that the scanners look for.

export const TAB = 9;
export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
/** Every code up to this one counts as blank. */
export const SPACE = 32;
export const PLUS = 43;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
export const NINE = 57;
export const BACKSLASH = 92;
/** Comes with text that was copied from a web page. */
export const NO_BREAK_SPACE = 0xa0;

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}

export function isBlank(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE;
}

export function isLineEnd(code: number): boolean {
  return code === LINE_FEED || code === CARRIAGE_RETURN;
}

/** Whether a line ends at this position. The line feed of a CRLF ends none, since its carriage return did. */
export function endsLine(text: string, position: number): boolean {
  const code = text.charCodeAt(position);
  return code === CARRIAGE_RETURN || (code === LINE_FEED && text.charCodeAt(position - 1) !== CARRIAGE_RETURN);
}
