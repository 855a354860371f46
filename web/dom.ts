// Small helpers for the DOM. Users' text only ever enters the page as text nodes and attribute values.

export type Child = Node | string;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** An attribute that is `true` is present with no value; one that is `false` or `undefined` is absent. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  children: readonly Child[] = [],
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) made.setAttribute(name, value === true ? "" : String(value));
  }
  for (const child of children) made.append(child);
  return made;
}

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, [label]);
  made.addEventListener("click", onClick);
  return made;
}

/** Replaces the children. If one of them had the focus, its successor with the same id gets it. */
export function fill(parent: HTMLElement, children: readonly Child[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
  parent.replaceChildren();
  for (const child of children) parent.append(child);
  if (focused) byId<HTMLElement>(focused)?.focus({ preventScroll: true });
}

/** The first cell of each row is its header. */
export function table(headings: readonly string[], rows: readonly (readonly Child[])[]): HTMLTableElement {
  const head = element(
    "tr",
    {},
    headings.map((heading) => element("th", { scope: "col" }, [heading])),
  );
  const body = rows.map(([first, ...cells]) =>
    element("tr", {}, [element("th", { scope: "row" }, [first]), ...cells.map((cell) => element("td", {}, [cell]))]),
  );
  return element("table", {}, [element("thead", {}, [head]), element("tbody", {}, body)]);
}

/** Headline figures, for a `<dl>`. */
export function figures(
  entries: readonly (readonly [label: string, value: string | number, kind?: string])[],
): HTMLElement[] {
  return entries.map(([label, value, kind]) =>
    element("div", { class: kind }, [element("dt", {}, [label]), element("dd", {}, [String(value)])]),
  );
}

/** For the library's own drawings, which escape every name. */
export function parseSvg(markup: string): Element {
  return new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
}

/** What a field holds, or `undefined` if it is blank. */
export function textIn(id: string): string | undefined {
  return byId<HTMLInputElement>(id).value.trim() || undefined;
}

export function numberIn(id: string): number | undefined {
  const text = textIn(id);
  return text === undefined ? undefined : Number(text);
}

/** The comma-separated names in a field. */
export function listIn(id: string): string[] | undefined {
  return textIn(id)
    ?.split(/\s*,\s*/)
    .filter((name) => name !== "");
}
