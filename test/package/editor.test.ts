// Tests the doc comments of the built package, as an editor shows them.
import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import * as basefeed from 'basefeed'
import ts from 'typescript'
import { describe, expect, test } from 'vitest'
import { exports as paths } from '../../package.json'
import { runSample } from '../support/samples.ts'

/** Examples omit their imports. This imports each name from the first module that exports it. */
function importsFor(code) {
  const entries = Object.keys(paths).flatMap((path) => (paths[path].require ? `basefeed${path.slice(1)}` : []))
  const wanted = new Set(code.match(/(?<![.'\w])\w+/g))
  const importFrom = (specifier) => {
    const names = Object.keys(createRequire(import.meta.url)(specifier)).filter((name) => wanted.delete(name))
    return names.length > 0 ? `import { ${names.join(', ')} } from '${specifier}'\n` : ''
  }
  return [...entries, 'node:crypto', 'node:fs', 'node:stream/promises'].map(importFrom).join('')
}

/** Starts the TypeScript language service on a user's file that contains `code`. */
function openInEditor(code) {
  const file = resolve('user.ts').replaceAll('\\', '/')
  const text = importsFor(code) + code
  const readFile = (path) => (path === file ? text : ts.sys.readFile(path))
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCompilationSettings: () => ({ module: ts.ModuleKind.NodeNext, strict: true, types: ['node'] }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(readFile(path) ?? ''),
    readFile,
  })
  return {
    errors: () =>
      service.getSemanticDiagnostics(file).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
    /** Returns the hover text for the last name before the arguments in `line`. */
    hover(line) {
      const nameEnd = text.indexOf(`\n${line}\n`) + line.search(/\(|$/)
      const { displayParts, documentation, tags = [] } = service.getQuickInfoAtPosition(file, nameEnd)
      return {
        signature: ts.displayPartsToString(displayParts),
        summary: ts.displayPartsToString(documentation),
        example: ts.displayPartsToString(tags.find(({ name }) => name === 'example')?.text),
      }
    },
  }
}

describe('the examples in doc comments', () => {
  const examplesIn = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/@example\b(.*?)(?=\* @|\*\/)/gs)].map(
      ([, lines]) => `{${lines.replace(/^ *\* ?/gm, '')}}\n`,
    )
  const files = readdirSync('src', { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => [path, examplesIn(`src/${path}`).join('')])
    .filter(([, code]) => code)

  test.each(files)('of %s give the results that they show', (_, code) => runSample(importsFor(code) + code))

  test('compile in strict TypeScript', () => {
    expect(files.length).toBeGreaterThan(20)
    expect(openInEditor(files.map(([, code]) => code).join('')).errors()).toEqual([])
  })
})

describe('the hover', () => {
  const isCodec = (value) => value instanceof basefeed.EncoderDecoder
  const codecsAndFamilies = Object.entries(basefeed).flatMap(([name, value]) => {
    if (isCodec(value)) return name
    const members = Object.keys(value).filter((key) => isCodec(value[key]))
    return members.length > 0 ? [name, ...members.map((key) => `${name}.${key}`)] : []
  })
  const buffered = ['decodeBuffered', 'decodeBufferedAsync', 'encodeBuffered', 'encodeBufferedAsync'].flatMap(
    (name) => [`${name}('', Hex, () => {})`, `${name}('', Hex, new Uint8Array(8), () => {})`],
  )
  const lines = [
    ...codecsAndFamilies,
    ...buffered,
    "Base64.Default.encode('')",
    "Base64.Default.decode('')",
    'Base64.Default.with({ padEncoded: false })',
    'Base64.Default.strict()',
    "decodeToString('', Hex)",
    "canDecode('', Hex)",
    'new EncoderStream(Hex)',
    'new DecoderStream(Hex)',
    'createEncodeStream(Hex)',
    'createDecodeStream(Hex)',
    "encodeFile('a', 'b', Hex)",
    "decodeFile('a', 'b', Hex)",
  ]
  const editor = openInEditor(`\n${lines.join('\n')}\n`)

  test.each(lines)('of %s has a doc comment, with an example that uses it', (line) => {
    const { summary, example } = editor.hover(line)
    expect(summary).not.toBe('')
    expect(example).toContain(line.match(/(\w+)(\(|$)/)[1])
  })

  test.each(buffered)('of %s names each parameter', (line) => {
    expect(editor.hover(line).signature).toMatch(/codec: EncoderDecoder, (bufferOrSizeOrOptions: .+, )?sink: Sink\)/)
  })

  test('of a family names one of its codecs', () => {
    expect(codecsAndFamilies).toEqual(expect.arrayContaining(['Base16', 'Base64', 'Base64.Default']))
    expect(editor.hover('Base64').summary).toContain('Base64.Default')
  })
})
