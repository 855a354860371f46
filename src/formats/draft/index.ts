// What the readers of model files share: the model under construction, and the warnings about it.
export { type Condition, Draft, type DraftOptions, type SetMember } from "./draft.js";
export { type FileWarning, Warnings } from "./warnings.js";
