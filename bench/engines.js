// It borrows the engines of the runtime tests: run `npm ci --prefix test/runtimes` first.
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { openInChromium, serve } from '../test/runtimes/browser-tools.js'
import { ratioName, tableHead, tableRow } from './measure.js'
import { ROOT, shell } from './processes.js'

function onServer(program) {
  const script = `import * as lib from './dist/index.node.js'; import { besideBestPeers } from './bench/in-engine.js'; console.log(JSON.stringify(await besideBestPeers(lib)))`
  return JSON.parse(shell(`test/runtimes/node_modules/${program} -e "${script}"`))
}

async function inChromium(hasSimd) {
  const contents = `
    import * as lib from '../dist/index.js'
    import { enableSimd } from '../dist/simd.js'
    import { besideBestPeers } from './in-engine.js'
    if (${hasSimd} && !enableSimd()) throw new Error('No SIMD')
    export default await besideBestPeers(lib)`
  const stdin = { contents, resolveDir: join(ROOT, 'bench') }
  const [{ text }] = buildSync({ stdin, bundle: true, format: 'esm', write: false, logLevel: 'error' }).outputFiles
  const server = await serve({ '/': () => '<!doctype html>', '/bench.js': () => text })
  const { page, close } = await openInChromium(server.url)
  try {
    return await page.evaluate("import('/bench.js').then((module) => module.default)")
  } finally {
    await close()
    server.close()
  }
}

export async function run() {
  const columns = {
    'Newest Node': onServer('node/bin/node --input-type=module'),
    Bun: onServer('.bin/bun'),
    'Chromium with SIMD': await inChromium(true),
    'Chromium without': await inChromium(false),
  }
  const cell = (ratio) => (ratio < 0.9 ? `**${ratioName(ratio)}**` : ratioName(ratio))
  console.log(tableHead(['16 KiB / 1 MiB', ...Object.keys(columns)]))
  for (const work of Object.keys(columns.Bun)) {
    console.log(tableRow([work, ...Object.values(columns).map((best) => best[work].map(cell).join(' / '))]))
  }
}
