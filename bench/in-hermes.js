// The app that engines.js runs on Hermes. Hermes has no JIT, so the codecs need no warming up.
import * as lib from 'basefeed'
import { base64 } from 'basefeed/lite'
import { FORMAT_SIZES, formatRows } from './formats.js'
import { flat, isSame, seededBytes } from './measure.js'
import base64js from './node_modules/base64-js/index.js'
import { measureTable } from './table.js'

function base64JsRows(name, codec) {
  return ['encode', 'decode'].map((direction) => ({
    work: `${name} ${direction}`,
    peer: 'base64-js',
    prepare(size) {
      const data = seededBytes(size)
      const input = direction === 'encode' ? data : flat(codec.encode(data))
      const peer = direction === 'encode' ? base64js.fromByteArray : base64js.toByteArray
      const [ours, theirs] = [() => codec[direction](input), () => peer(input)]
      return { ours, theirs, isCorrect: isSame(ours(), theirs()) }
    },
  }))
}

const TABLES = {
  formats: () => [formatRows(lib), FORMAT_SIZES],
  base64: () => [
    [...base64JsRows('lite base64', base64), ...base64JsRows('Base64.Default', lib.Base64.Default)],
    [240, 48_000],
  ],
}

const [table, pattern, passes] = globalThis.benchArguments
const [rows, sizes] = TABLES[table]()
globalThis.print(JSON.stringify({ sizes, results: measureTable(rows, sizes, { only: new RegExp(pattern), passes }) }))
