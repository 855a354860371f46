// The little of SVG that the drawings need. Every text passes through `escaped`, so a name stays a name.

export type Attributes = Readonly<Record<string, string | number>>;

export const INK = "#222222";
export const FAINT = "#bbbbbb";

/** Keeps a line that runs behind a text from striking it out. */
const HALO = { stroke: "#ffffff", "stroke-width": 3, "paint-order": "stroke" };

export function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, " ").replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** `content` is markup. */
export function element(name: string, attributes: Attributes, content: string = ""): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? Math.round(value * 10) / 10 : escaped(value)}"`,
  );
  return `<${name}${list.join("")}${content === "" ? "/>" : `>${content}</${name}>`}`;
}

export function label(x: number, y: number, text: string, anchor: "start" | "middle" | "end" = "start"): string {
  return element("text", { x, y, "text-anchor": anchor, ...HALO }, escaped(text));
}

/** A row of symbols with their meanings. Each symbol is drawn around the point that it is given. */
export function legend(
  x: number,
  y: number,
  symbols: Readonly<Record<string, (x: number, y: number) => string>>,
): string[] {
  return Object.entries(symbols).flatMap(([meaning, symbol], k) => [
    symbol(x + 115 * k + 10, y - 4),
    label(x + 115 * k + 25, y, meaning),
  ]);
}

/** A whole image. It brings its own background, so that it reads on a dark page too. */
export function drawing(title: string, width: number, height: number, parts: readonly string[]): string {
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    viewBox: `0 0 ${width} ${height}`,
    width,
    height,
    role: "img",
    "aria-label": title,
    "font-family": "sans-serif",
    "font-size": 12,
    fill: INK,
  };
  const background = element("rect", { width, height, fill: "#ffffff" });
  return `${element("svg", attributes, ["", background, ...parts, ""].join("\n"))}\n`;
}

export function shortNumber(value: number, digits: number = 7): string {
  return String(Number(value.toPrecision(digits)));
}
