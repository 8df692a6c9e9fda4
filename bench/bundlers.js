// Each bundler in its default production mode, on a module that imports from the built package.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { buildSync } from 'esbuild'
import { build as viteBuild } from 'vite'
import webpack from 'webpack'

const BUNDLERS = {
  esbuild: (entry) =>
    buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false, logLevel: 'error' }).outputFiles[0]
      .text,

  async Vite(entry, root) {
    const build = { write: false, rollupOptions: { input: entry } }
    const { output } = await viteBuild({ root, configFile: false, logLevel: 'error', mode: 'production', build })
    return output[0].code
  },

  async webpack(entry, root) {
    const stats = await promisify(webpack)({
      mode: 'production',
      context: root,
      entry,
      output: { path: join(root, 'dist') },
    })
    if (stats.hasErrors()) throw new Error(stats.toString())
    return readFileSync(join(root, 'dist/main.js'), 'utf8')
  },
}

export const BUNDLER_NAMES = Object.keys(BUNDLERS)

const CHECKOUT = fileURLToPath(new URL('..', import.meta.url))

/** A browser bundle that uses `names` from `specifier`. Packages other than ours are those of the benchmark. */
export async function bundleOf(bundler, names, specifier = 'basefeed') {
  const root = mkdtempSync(join(tmpdir(), 'basefeed-bundle-'))
  try {
    const modules = join(root, 'node_modules')
    if (specifier.startsWith('basefeed')) {
      mkdirSync(modules)
      symlinkSync(CHECKOUT, join(modules, 'basefeed'), 'junction')
    } else symlinkSync(join(CHECKOUT, 'bench/node_modules'), modules, 'junction')
    const entry = join(root, 'app.js')
    writeFileSync(entry, `import { ${names} } from '${specifier}'\nglobalThis.used = [${names}]\n`)
    return await BUNDLERS[bundler](entry, root)
  } finally {
    rmSync(root, { recursive: true })
  }
}
