/** The worker's script with all that it imports, as one text. rolldown.config.js writes it. */
export const WORKER_SOURCE: string;
