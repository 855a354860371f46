/** Imports a package of bench/ for code outside that folder, which can't resolve it. */
export function importPeer(name) {
  return import(name);
}
