export const FORMAT = "clearcut-model";

/** Raise it when a file of the new form would be misread or refused by the reader of the old one. */
export const VERSION = 1;
