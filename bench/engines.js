// Runs a table in other JavaScript engines. They come from the runtime tests, so run `npm ci --prefix test/runtimes` first.
import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { text as readText } from 'node:stream/consumers'
import { buildSync } from 'esbuild'
import { openInChromium, openInWebKit, serve } from '../test/runtimes/browser-tools.js'
import { ratioName, sizeName, tableHead, tableRow } from './measure.js'
import { BASELINE, newFolder, ROOT } from './processes.js'

const BENCH = join(ROOT, 'bench')

const tool = (path) => join(ROOT, 'test/runtimes/node_modules', path)

/** A module that measures one table, and passes the result to `report` as JSON. */
function script(args, report, baselineEntry) {
  return `
    import * as lib from 'basefeed'
    import { measureIn } from './in-engine.js'
    ${BASELINE ? `import * as baseline from ${JSON.stringify(join(BASELINE, 'dist', baselineEntry))}` : 'let baseline'}
    const report = ${report}
    await report(JSON.stringify(await measureIn(lib, baseline, ...${JSON.stringify(args)})))`
}

function bundle(contents) {
  const options = { bundle: true, minify: true, format: 'esm', write: false, logLevel: 'error' }
  return buildSync({ stdin: { contents, resolveDir: BENCH }, ...options }).outputFiles[0].text
}

function onServer(program, flags, args) {
  return JSON.parse(
    execFileSync(program, [...flags, '-e', script(args, 'console.log', 'index.node.js')], { cwd: BENCH }),
  )
}

/** The bundle for a browser, run in this Node. It represents a browser with an older V8. */
function portableOnNode(args) {
  const input = bundle(script(args, 'console.log', 'index.js'))
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module'], { input }))
}

async function inBrowser(open, hasSimd, args) {
  const simd = "import { enableSimd } from 'basefeed/simd'; if (!enableSimd()) throw new Error('No SIMD');"
  const report = "(body) => fetch('/result', { method: 'POST', body })"
  const code = bundle((hasSimd ? simd : '') + script(args, report, 'index.js'))
  let onResult
  const result = new Promise((resolve) => (onResult = resolve))
  const server = await serve({
    '/': () =>
      `<script>import('/bench.js').catch((error) => (${report})(JSON.stringify({ error: \`\${error}\` })))</script>`,
    '/bench.js': () => code,
    '/result': async (request) => onResult(JSON.parse(await readText(request))) ?? '',
  })
  const browser = await open(server.url)
  const { error, ...table } = await result
  await browser.close()
  server.close()
  if (error) throw new Error(error)
  return table
}

function onHermes(args) {
  const file = join(newFolder(), 'bundle.js')
  const bundler = ['test/runtimes/react-native-bundle.js', 'react-native-preset-0.81', 'hermes-stable']
  execFileSync(tool('node-24/bin/node'), [...bundler, join(BENCH, 'in-hermes.js'), file], { cwd: ROOT })
  writeFileSync(file, `globalThis.benchArguments = ${JSON.stringify(args)};\n${readFileSync(file, 'utf8')}`)
  return JSON.parse(execFileSync(tool('hermes-engine-cli/linux64-bin/hermes'), ['-O', '-w', file]))
}

/** Each takes the name of a table, a pattern for its rows, and the number of passes. */
export const ENGINES = {
  'Newest Node': (...args) => onServer(tool('node/bin/node'), ['--input-type=module'], args),
  Bun: (...args) => onServer(tool('.bin/bun'), [], args),
  Chromium: (...args) => inBrowser(openInChromium, false, args),
  'Chromium with SIMD': (...args) => inBrowser(openInChromium, true, args),
  WebKit: (...args) => inBrowser(openInWebKit, false, args),
  Hermes: (...args) => onHermes(args),
  'Node, portable': (...args) => portableOnNode(args),
}

/** Prints one table of in-engine.js, with a column for each engine. */
export async function printByEngine(names, table, pattern, passes = 1) {
  const columns = []
  for (const name of names) columns.push(await ENGINES[name](table, pattern, passes))
  console.log(tableHead([columns[0].sizes.map(sizeName).join(' / '), ...names]))
  for (const [row, { work }] of columns[0].results.entries()) {
    const cells = columns.map(({ results }) => results[row].ratios.filter(Boolean).map(ratioName).join(' / '))
    console.log(tableRow([work, ...cells]))
  }
}
