import fc from 'fast-check'

// SEED=7 RUNS=2000 npm test looks further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 4648), numRuns: Number(process.env.RUNS ?? 60) })
