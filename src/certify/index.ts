// Makes exact certificates, with the floating-point simplex as a guide.
export { type Answer, type Certification, certify, certifyAsync, type CertifyOptions } from "./certify.js";
