// Bundles an app as Metro does: each file goes through Babel by itself, and is then wrapped in a function as it is.
// This is a separate program because the newest preset needs a newer Node than the one that runs the tests.
import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { transformFileSync, transformSync } from '@babel/core'

const [preset, profile, app, outfile] = process.argv.slice(2)
const require = createRequire(import.meta.url)
const noProjectConfig = { babelrc: false, configFile: false }

function transform(path) {
  if (path.endsWith('.json')) return `module.exports = ${readFileSync(path, 'utf8')}`
  if (path.includes('@babel/runtime')) return readFileSync(path, 'utf8')
  const presets = [[require(preset), { unstable_transformProfile: profile, dev: false }]]
  const { code } = transformFileSync(path, { ...noProjectConfig, presets })
  // The newest preset keeps classes, which the Hermes on npm does not support. After older presets, this has no effect.
  const plugins = [require('@babel/plugin-transform-class-properties'), require('@babel/plugin-transform-classes')]
  return transformSync(code, { ...noProjectConfig, sourceType: 'script', compact: false, plugins }).code
}

function resolve(specifier, importer) {
  if (specifier.startsWith('.')) return join(dirname(importer), specifier)
  if (specifier.startsWith('@babel/runtime/')) return require.resolve(specifier)
  if (!specifier.startsWith('basefeed')) throw new Error(`React Native has no ${specifier}, which ${importer} needs`)
  const root = join(dirname(app), 'node_modules/basefeed')
  return join(root, require(join(root, 'package.json')).exports[specifier.replace('basefeed', '.')].import.default)
}

// Iterating over a Set also visits the entries that are added during the loop.
const paths = new Set([app])
const idOf = (path) => [...paths.add(path)].indexOf(path)
const factories = []
for (const path of paths) {
  const link = (_, _quote, specifier) => `require(${idOf(resolve(specifier, path))})`
  const code = transform(path).replace(/\brequire\((["'])(.+?)\1\)/g, link)
  factories.push(`// ${path}\nfunction (require, module, exports) {\n${code}\n}`)
}

writeFileSync(
  outfile,
  `(function (factories) {
    var modules = []
    function require(id) {
      if (!modules[id]) factories[id](require, (modules[id] = { exports: {} }), modules[id].exports)
      return modules[id].exports
    }
    require(0)
  })([\n${factories.join(',\n')}])`,
)
