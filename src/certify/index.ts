// Makes exact certificates, with the floating-point simplex as a guide.
export {
  type Answer,
  type Attempt,
  attemptProof,
  type Certification,
  certify,
  certifyAsync,
  type CertifyOptions,
  gapToProve,
  proveAndCheck,
} from "./certify.js";
export { inexpressibility, type ProofSettings } from "./prove.js";
