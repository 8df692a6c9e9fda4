// Runs the property tests repeatedly, each time with a new seed: npm run fuzz -- [SECONDS [FILE_FILTER]]
import { spawnSync } from 'node:child_process'
import { randomInt } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'

const RUNS_PER_SEED = 300
const [seconds = '60', filter = ''] = process.argv.slice(2)

const files = readdirSync('test', { withFileTypes: true })
  .filter(({ name }) => name !== 'runtimes')
  .flatMap((entry) => {
    const path = `test/${entry.name}`
    return entry.isDirectory() ? readdirSync(path).map((name) => `${path}/${name}`) : path
  })
  .filter((path) => path.endsWith('.test.ts') && path.includes(filter))
  .filter((path) => readFileSync(path, 'utf8').includes("from 'fast-check'"))

if (!(Number(seconds) > 0) || files.length === 0) {
  console.error('Usage: npm run fuzz -- [SECONDS [FILE_FILTER]]. The filter must match a file with property tests.')
  process.exit(2)
}

const deadline = Date.now() + 1000 * Number(seconds)
while (Date.now() < deadline) {
  const seed = randomInt(2 ** 31)
  const args = ['node_modules/vitest/vitest.mjs', 'run', '--tagsFilter=!slow', '--reporter=dot', '--bail=1', ...files]
  const env = { ...process.env, SEED: seed, RUNS: RUNS_PER_SEED }
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8', maxBuffer: 1 << 28 })
  if (status !== 0) {
    const failedFile = files.find((file) => stderr.includes(file)) ?? files.join(' ')
    console.error(`${stdout}${stderr}`)
    console.error(`To repeat this failure: SEED=${seed} RUNS=${RUNS_PER_SEED} npx vitest run ${failedFile}`)
    process.exit(1)
  }
  console.log(`Seed ${seed} passed.`)
}
