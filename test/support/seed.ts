import fc from 'fast-check'

/** `npm test` always uses the same seed. `npm run fuzz` sets both variables. */
export const SEED = Number(process.env.SEED ?? 4648)
const RUNS = Number(process.env.RUNS ?? 60)

fc.configureGlobal({ seed: SEED, numRuns: RUNS })

/** The parameters for a property that needs more or fewer runs than usual. */
export const scaledRuns = (factor) => ({ numRuns: Math.ceil(RUNS * factor) })
