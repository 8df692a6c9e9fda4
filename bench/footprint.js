// Each figure comes from new processes, which run this file with arguments.
import { createHash } from 'node:crypto'
import { median, ratioName, tableHead, tableRow } from './measure.js'
import { NODE, shell } from './processes.js'

const LIBRARIES = {
  basefeed: async () => {
    const { Base32, Base64, decodeBuffered } = await import('basefeed')
    return {
      base32: (data) => Base32.Default.encode(data),
      encode: (data) => Base64.Default.encode(data),
      decode: (text) => Base64.Default.decode(text),
      hash: (text) => decodeBuffered(text, Base64.Default, new Uint8Array(65536), createHash('sha256')),
    }
  },
  '@exodus/bytes': async () => {
    const [{ toBase32 }, { toBase64, fromBase64 }] = [
      await import('@exodus/bytes/base32.js'),
      await import('@exodus/bytes/base64.js'),
    ]
    return {
      base32: toBase32,
      encode: toBase64,
      decode: fromBase64,
      hash: (text) => createHash('sha256').update(fromBase64(text)),
    }
  },
}

async function startUp(library) {
  const times = []
  const timed = async (run) => {
    const start = performance.now()
    const result = await run()
    times.push(performance.now() - start)
    return result
  }
  const { base32 } = await timed(LIBRARIES[library])
  for (const size of [32, 65536]) await timed(() => base32(new Uint8Array(size)))
  return [...times, times[0] + times[1]]
}

/** How much the call raises peak memory. Earlier allocations are kept alive, so that the call cannot reuse their memory. */
async function peak(library, method, mebibytes) {
  const run = (await LIBRARIES[library]())[method]
  const data = Buffer.alloc(mebibytes << 20, 'basefeed')
  const isEncoding = method === 'encode' || method === 'base32'
  const input = isEncoding ? data : data.toString('base64')
  const before = process.memoryUsage.rss() / 1024
  globalThis.kept = [data, run(input)]
  return [Math.max(0, process.resourceUsage().maxRSS - before) / 1024]
}

function inNewProcesses(count, ...args) {
  const runs = Array.from({ length: count }, () => JSON.parse(shell(`${NODE} bench/footprint.js ${args.join(' ')}`)))
  return runs[0].map((_, i) => median(runs.map((figures) => figures[i])))
}

export function run() {
  const names = Object.keys(LIBRARIES)
  const row = (label, [ours, theirs], unit) =>
    console.log(
      tableRow([label, ...[ours, theirs].map((figure) => `${figure.toFixed(1)} ${unit}`), ratioName(ours / theirs)]),
    )
  console.log(tableHead(['Cost', ...names, 'Ours to theirs']))
  const times = names.map((name) => inNewProcesses(15, 'startUp', name))
  const steps = ['Import', 'First call: Base32, 32 B', 'First large call: Base32, 64 KiB', 'Import and first call']
  for (const [i, label] of steps.entries()) row(label, [times[0][i], times[1][i]], 'ms')
  const works = {
    encode: 'Base64 encode',
    base32: 'Base32 encode',
    decode: 'Base64 decode',
    hash: 'Base64 into SHA-256',
  }
  for (const [method, label] of Object.entries(works)) {
    for (const size of [10, 100]) {
      row(
        `Peak memory added: ${label}, ${size} MiB`,
        names.map((name) => inNewProcesses(3, 'peak', name, method, size)[0]),
        'MiB',
      )
    }
  }
}

const [probe, ...args] = process.argv.slice(2)
if (process.argv[1].endsWith('footprint.js')) console.log(JSON.stringify(await { startUp, peak }[probe](...args)))
