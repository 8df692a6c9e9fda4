// Usage: npm run bench [-- PART [PATTERN [PASSES]]]. The pattern picks rows of the parts that compare in one process.
import { cpus } from 'node:os'
import * as lib from 'basefeed'
import { AUTHOR_SIZES, authorRows } from './authors.js'
import { CALL_SIZES, callRows } from './calls.js'
import { CONSUME_SIZES, consumeRows } from './consume.js'
import { LITE_SIZES, liteRows } from './lite.js'
import { growth, NUMBER_SIZES, numberRows } from './numbers.js'
import { bothWays, feedRows, peerRows, SIZES, useEveryCodec, variantRows } from './rows.js'
import { measureTable, printTable } from './table.js'
import { UNTIDY_SIZES, untidyRows } from './untidy.js'

const [name = 'peers', pattern = '.', passes = 3] = process.argv.slice(2)
const machine = `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model.trim()}`

function table(rows, sizes) {
  printTable(measureTable(rows, sizes, { only: new RegExp(pattern), passes: Number(passes) }), sizes)
}

const additions = () => import('./additions.js')
const engines = () => import('./engines.js')

async function inChromium(tableName) {
  const { sizes, results } = await (await engines()).ENGINES.Chromium(tableName, pattern, Number(passes))
  printTable(results, sizes)
}

const PARTS = {
  peers: async () => table(bothWays(lib, await peerRows(lib)), SIZES),
  calls: () => table(callRows(lib), CALL_SIZES),
  consume: () => table(consumeRows(lib), CONSUME_SIZES),
  untidy: () => table(untidyRows(lib), UNTIDY_SIZES),
  pasted: async () => (await import('./pasted.js')).run(lib, new RegExp(pattern), Number(passes)),
  numbers: () => table(numberRows(lib), NUMBER_SIZES),
  growth() {
    for (const [i, { times, ms }] of growth(lib).entries()) {
      console.log(
        `Base58 ${['encode', 'decode'][i]}: 1 MB takes ${ms.toFixed(0)} ms, ${times.toFixed(1)} times as long as 100 KB`,
      )
    }
  },
  authors: () => table(authorRows(lib), AUTHOR_SIZES),
  feeds: () => table(bothWays(lib, feedRows(lib)), SIZES.slice(-1)),
  options: () => table(bothWays(lib, variantRows(lib)), SIZES.slice(1)),
  async additions() {
    const { ADDITION_SIZES, additionRows } = await additions()
    table(additionRows(lib), ADDITION_SIZES)
  },
  integers: async () => (await additions()).printIntegerGrowth(lib),
  lite: () => table(liteRows(), LITE_SIZES),
  'lite-browser': () => inChromium('lite'),
  'lite-bundles': async () => (await additions()).printLiteSizes(),
  hash: async () => (await import('./hash.js')).run(lib),
  streams: async () => (await import('./streams.js')).run(lib),
  sink: async () => (await import('./sink.js')).speed(),
  'sink-memory': async () => (await import('./sink.js')).memory(),
  browser: () => inChromium('short'),
  async engines() {
    const { ENGINES, sideBySide } = await engines()
    await sideBySide(Object.keys(ENGINES), 'bulk', pattern)
  },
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
await PARTS[name]()
