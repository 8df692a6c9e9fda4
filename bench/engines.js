// It borrows the engines of the runtime tests: run `npm ci --prefix test/runtimes` first.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { openInChromium, serve } from '../test/runtimes/browser-tools.js'
import { ratioName, sizeName, tableHead, tableRow } from './measure.js'
import { ROOT } from './processes.js'

const BENCH = join(ROOT, 'bench')

function onServer(program, flags, args) {
  const script = `
    import * as lib from 'basefeed'
    import { measureIn } from './in-engine.js'
    console.log(JSON.stringify(await measureIn(lib, ...${JSON.stringify(args)})))`
  return JSON.parse(
    execFileSync(join(ROOT, 'test/runtimes/node_modules', program), [...flags, '-e', script], { cwd: BENCH }),
  )
}

async function inChromium(hasSimd, args) {
  const contents = `
    import * as lib from 'basefeed'
    import { enableSimd } from 'basefeed/simd'
    import { measureIn } from './in-engine.js'
    if (${hasSimd} && !enableSimd()) throw new Error('No SIMD')
    export default await measureIn(lib, ...${JSON.stringify(args)})`
  const stdin = { contents, resolveDir: BENCH }
  const [{ text }] = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    logLevel: 'error',
  }).outputFiles
  const server = await serve({ '/': () => '<!doctype html>', '/bench.js': () => text })
  const { page, close } = await openInChromium(server.url)
  try {
    return await page.evaluate("import('/bench.js').then((module) => module.default)")
  } finally {
    await close()
    server.close()
  }
}

/** Each takes the arguments of `measureIn`. */
export const ENGINES = {
  'Newest Node': (...args) => onServer('node/bin/node', ['--input-type=module'], args),
  Bun: (...args) => onServer('.bin/bun', [], args),
  Chromium: (...args) => inChromium(false, args),
  'Chromium with SIMD': (...args) => inChromium(true, args),
}

/** Prints one table of in-engine.js, with a column for each engine. */
export async function sideBySide(names, table, pattern) {
  const columns = []
  for (const name of names) columns.push(await ENGINES[name](table, pattern, 1))
  console.log(tableHead([columns[0].sizes.map(sizeName).join(' / '), ...names]))
  for (const [row, { work }] of columns[0].results.entries()) {
    const cells = columns.map(({ results }) => results[row].ratios.filter(Boolean).map(ratioName).join(' / '))
    console.log(tableRow([work, ...cells]))
  }
}
