// Usage: npm run bench [-- PART [PATTERN [PASSES]]]. The pattern picks rows of the parts that compare in one process.
import { cpus } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import * as lib from 'basefeed'
import { AUTHOR_SIZES, authorRows } from './authors.js'
import { CALL_SIZES, callRows } from './calls.js'
import { CONSUME_SIZES, consumeRows } from './consume.js'
import { LITE_SIZES, liteRows } from './lite.js'
import { growth, NUMBER_SIZES, numberRows } from './numbers.js'
import { BASELINE } from './processes.js'
import { bothWays, feedRows, peerRows, SIZES, useEveryCodec, variantRows } from './rows.js'
import { besideBaseline, measureTable, printTable } from './table.js'
import { UNTIDY_SIZES, untidyRows } from './untidy.js'

const [name = 'peers', pattern = '.', passes = 3] = process.argv.slice(2)
const machine = `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model.trim()}`

const baseline = BASELINE && (await import(pathToFileURL(join(BASELINE, 'dist/index.node.js'))))

async function table(rowsOf, sizes) {
  const rows = baseline ? besideBaseline(await rowsOf(lib), await rowsOf(baseline)) : await rowsOf(lib)
  printTable(measureTable(rows, sizes, { only: new RegExp(pattern), passes: Number(passes) }), sizes)
}

const additions = () => import('./additions.js')
const engines = () => import('./engines.js')

async function inEngine(engine, tableName) {
  const { sizes, results } = await (await engines()).ENGINES[engine](tableName, pattern, Number(passes))
  printTable(results, sizes)
}

const PARTS = {
  peers: () => table(async (lib) => bothWays(lib, await peerRows(lib)), SIZES),
  calls: () => table(callRows, CALL_SIZES),
  consume: () => table(consumeRows, CONSUME_SIZES),
  untidy: () => table(untidyRows, UNTIDY_SIZES),
  pasted: async () => (await import('./pasted.js')).run(lib, new RegExp(pattern), Number(passes)),
  numbers: () => table(numberRows, NUMBER_SIZES),
  growth() {
    for (const [i, { times, ms }] of growth(lib).entries()) {
      console.log(
        `Base58 ${['encode', 'decode'][i]}: 1 MB takes ${ms.toFixed(0)} ms, ${times.toFixed(1)} times as long as 100 KB`,
      )
    }
  },
  authors: () => table(authorRows, AUTHOR_SIZES),
  feeds: () => table((lib) => bothWays(lib, feedRows(lib)), SIZES.slice(-1)),
  options: () => table((lib) => bothWays(lib, variantRows(lib)), SIZES.slice(1)),
  async additions() {
    const { ADDITION_SIZES, additionRows } = await additions()
    await table(additionRows, ADDITION_SIZES)
  },
  integers: async () => (await additions()).printIntegerGrowth(lib),
  lite: () => table(liteRows, LITE_SIZES),
  'lite-browser': () => inEngine('Chromium', 'lite'),
  'lite-bundles': async () => (await additions()).printLiteSizes(),
  hash: async () => (await import('./hash.js')).run(lib),
  streams: async () => (await import('./streams.js')).run(lib),
  sink: async () => (await import('./sink.js')).speed(),
  'sink-memory': async () => (await import('./sink.js')).memory(),
  browser: () => inEngine('Chromium', 'short'),
  hermes: () => inEngine('Hermes', 'base64'),
  formats: async () =>
    (await engines()).sideBySide(['Chromium', 'WebKit', 'Hermes', 'Node, portable'], 'formats', pattern),
  loops: async () => (await engines()).sideBySide(['Chromium', 'WebKit', 'Node, portable'], 'loops', pattern),
  engines: async () =>
    (await engines()).sideBySide(['Newest Node', 'Bun', 'Chromium', 'Chromium with SIMD'], 'bulk', pattern),
  'engines-numbers': async () => (await engines()).sideBySide(['Bun', 'Chromium'], 'numbers', pattern),
  chart: async () => (await import('./chart.js')).writeChart(lib, machine),
  bundles: async () => (await import('./bundles.js')).run(),
  bin: async () => (await import('./bin.js')).besideBasenc(),
  scale: async () => (await import('./bin.js')).scale(),
  threads: async () => (await import('./bin.js')).threads(),
  footprint: async () => (await import('./footprint.js')).run(),
}

if (!Object.hasOwn(PARTS, name)) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}`)
console.log(machine)
useEveryCodec(lib)
if (baseline) useEveryCodec(baseline)
await PARTS[name]()
