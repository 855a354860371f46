// Branch-and-cut: the search, its settings and its hooks.
export type * from "./hooks.js";
export * from "./settings.js";
