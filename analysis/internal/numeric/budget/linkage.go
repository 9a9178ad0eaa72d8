package budget

// IdleSamples bounds the random motions, each a solve, that tell whether a body is idle
// where more than joints hold it. It is enough for a body that is jointed to fifteen others.
const IdleSamples = 100
