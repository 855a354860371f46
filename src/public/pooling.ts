// clearcut/pooling: pooled testing, from the design to a result for each sample.
export {
  describeResult,
  designPools,
  designPoolsAsync,
  drawScenarios,
  evaluateDesign,
  evaluateDesignAsync,
} from "../pooling/index.js";
export type {
  Design,
  DesignLimits,
  DesignMethod,
  DesignOptions,
  DesignReport,
  DesignResult,
  EvaluateOptions,
  Evaluation,
  Guarantee,
  Pool,
  PoolingProblem,
  Sample,
  ScenarioDraw,
  Score,
  States,
} from "../pooling/index.js";
