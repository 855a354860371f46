// As much XML as a workbook needs: elements that don't nest within their own kind, attributes and text.

export interface XmlElement {
  readonly attributes: string;
  readonly content: string;
}

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };
const LAST_CODE_POINT = 0x10ffff;

/** Returns a function that lists the elements of this name, in any namespace, in time linear in the text. */
export function elementsNamed(name: string): (xml: string) => XmlElement[] {
  const tags = new RegExp(`<(/?)(?:\\w+:)?${name}(?=[\\s/>])((?:[^<>"]|"[^<"]*")*)>`, "g");
  return (xml) => {
    const elements: XmlElement[] = [];
    let opening = "";
    let start = 0;
    for (let tag = tags.exec(xml); tag !== null; tag = tags.exec(xml)) {
      const [, closing, attributes] = tag;
      if (closing) elements.push({ attributes: opening, content: xml.slice(start, tag.index) });
      else if (attributes.endsWith("/")) elements.push({ attributes, content: "" });
      opening = attributes;
      start = tags.lastIndex;
    }
    return elements;
  };
}

/** Returns a function that reads this attribute, in any namespace. A missing one is "". */
export function attributeNamed(name: string): (element: XmlElement) => string {
  const pattern = new RegExp(`[\\s:]${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);
  return (element) => {
    const match = pattern.exec(element.attributes);
    return match === null ? "" : unescapeXml(match[1] ?? match[2]);
  };
}

export function unescapeXml(text: string): string {
  return text.replace(/&(#x[\da-f]+|#\d+|\w+);/gi, (whole, name: string) => {
    if (name[0] !== "#") return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : whole;
    const codePoint = Number(`0${name.slice(1)}`);
    return codePoint <= LAST_CODE_POINT ? String.fromCodePoint(codePoint) : whole;
  });
}
