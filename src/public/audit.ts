// clearcut/audit: exact certificates, their checker, and traces.
export {
  type Proven,
  readTrace,
  renderBoundsSvg,
  renderTreeDot,
  renderTreeSvg,
  traceWriter,
  type TreeOptions,
  type Verdict,
  verify,
} from "../audit/index.js";
export { type Answer, type Certification, certify, certifyAsync, type CertifyOptions } from "../certify/index.js";
export type { TraceEvent } from "../model/index.js";
