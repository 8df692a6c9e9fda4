import fc from 'fast-check'

/** The seed is fixed, so that tests are repeatable. `npm run fuzz` sets both environment variables. */
export const SEED = Number(process.env.SEED ?? 4648)
const RUNS = Number(process.env.RUNS ?? 60)

fc.configureGlobal({ seed: SEED, numRuns: RUNS })

/** The parameters for a property that needs more or fewer runs than usual. */
export const scaledRuns = (factor) => ({ numRuns: Math.ceil(RUNS * factor) })
