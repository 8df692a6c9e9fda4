// Usage: npm run bench [-- PART [PATTERN]]. The pattern picks rows of the parts that compare in one process.
import { cpus } from 'node:os'
import * as lib from '../dist/index.node.js'
import { feedRows, peerRows, runRows, useEveryCodec, variantRows } from './rows.js'

const [name = 'peers', pattern = '.'] = process.argv.slice(2)
const only = new RegExp(pattern)
const machine = `Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model.trim()}`

const PARTS = {
  async peers(passes) {
    const results = runRows(lib, await peerRows(lib), { only, passes })
    if (pattern === '.') await PARTS.hash()
    return results
  },
  hash: async () => (await import('./hash.js')).run(lib),
  feeds: () => runRows(lib, feedRows(lib), { only }),
  options: () => runRows(lib, variantRows(lib), { only, passes: 3 }),
  chart: async () => (await import('./chart.js')).writeChart(await PARTS.peers(5), machine),
  engines: async () => (await import('./engines.js')).run(),
  bin: async () => (await import('./bin.js')).besideBasenc(),
  scale: async () => (await import('./bin.js')).scale(),
  threads: async () => (await import('./bin.js')).threads(),
  footprint: async () => (await import('./footprint.js')).run(),
}

if (!Object.hasOwn(PARTS, name)) throw new Error(`The parts are ${Object.keys(PARTS).join(', ')}`)
console.log(machine)
useEveryCodec(lib)
await PARTS[name]()
