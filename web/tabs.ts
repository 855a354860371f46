// Shows the part of the page that the address names, so that the Back button and bookmarks work.
import { byId } from "./dom.js";

export function startTabs(): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>("nav a")];
  const show = (): void => {
    const current = links.find((link) => link.hash === location.hash) ?? links[0];
    for (const link of links) {
      link.ariaCurrent = link === current ? "page" : null;
      byId(`${link.hash.slice(1)}-view`).hidden = link !== current;
    }
  };
  addEventListener("hashchange", show);
  show();
}
