// The suite that runs against the build in every engine. It uses nothing but the language, unless it finds more.
import {
  ALPHABETIC,
  ascii,
  codecOf,
  codeUnits,
  collect,
  decodeByFeed,
  hex,
  outcome,
  seededBytes,
  stringOf,
  throughWebStream,
  unhex,
} from './common.js'
import { referenceEncode } from './reference.js'
import { textUsed, used } from './spy.js'

function same(actual, expected, what) {
  if (actual !== expected)
    throw new Error(`${what}: ${String(actual).slice(0, 80)} is not ${String(expected).slice(0, 80)}`)
}

function checkVectors(lib, vectors) {
  for (const vector of vectors) {
    const codec = codecOf(lib, vector)
    const result = outcome(() => codec.decode(vector.text))
    const expected = vector.error ? `${vector.error} at ${vector.position ?? result.split(' at ')[1]}` : vector.hex
    same(result, expected, vector.why)
    if (vector.encodes) same(codec.encode(unhex(vector.hex)), vector.text, vector.why)
  }
}

const SPLINTERS = [' ', '\f', '\r\n', '=', '==', 'AA==', '-', '+', '*', '\xe9', '\u0141']

function checkCodec(lib, codec) {
  for (const length of [0, 4, 32, 404, 5000].map((base) =>
    base && !/Z85/.test(codec.name) ? base + (base % 7) : base,
  )) {
    const data = seededBytes(length, length)
    const text = referenceEncode(data, codec)
    same(codec.encode(data), text, `${codec} encoding ${length} bytes`)
    same(stringOf(collect(lib.encodeBuffered, data, codec, 999)), text, `${codec} encoding in chunks`)
    for (const form of [text, ascii(text), codeUnits(text)])
      same(hex(codec.decode(form)), hex(data), `${codec} decoding`)
    if (length > 1000) continue
    for (const splinter of SPLINTERS) {
      for (const at of [0, 200, 201, text.length - 1, text.length]) {
        const damaged = text.slice(0, at) + splinter + text.slice(at)
        const expected = outcome(() => decodeByFeed(codec, damaged))
        const what = `${codec} with ${JSON.stringify(splinter)} at ${at}`
        same(
          outcome(() => codec.decode(damaged)),
          expected,
          what,
        )
        same(
          outcome(() => collect(lib.decodeBuffered, damaged, codec, 151)),
          expected,
          `${what}, in chunks`,
        )
      }
    }
  }
}

const PROSE = '\ufeffaß世🙂'.repeat(2000)

function checkUtf8({ Base16, UTF8, decodeToString }) {
  const expected = 'efbbbf61c39fe4b896f09f9982'.repeat(2000)
  same(hex(UTF8.decode(PROSE)), expected, 'UTF8 decoding')
  same(Base16.encode(PROSE).toLowerCase(), expected, 'a string as data')
  same(decodeToString(expected, Base16), PROSE, 'decodeToString')
  same(UTF8.encode(unhex('61eda080ff')), `a${'\ufffd'.repeat(4)}`, 'UTF8 replacing')
  same(
    outcome(() => decodeToString(`${expected}ff`, Base16)),
    'INVALID_CHARACTER at 26000',
    'bad UTF-8',
  )
}

/** Returns the kinds of buffer that this engine has, all of which were tried as input and as output. */
function checkBuffers(lib) {
  const makers = { plain: (size) => new ArrayBuffer(size) }
  if (typeof SharedArrayBuffer === 'function') makers.shared = (size) => new SharedArrayBuffer(size)
  if (ArrayBuffer.prototype.resize) makers.resizable = (size) => new ArrayBuffer(size, { maxByteLength: 2 * size })
  const data = lib.UTF8.decode(PROSE)
  for (const [kind, make] of Object.entries(makers)) {
    const holding = (bytes) => {
      const array = new Uint8Array(make(bytes.length))
      array.set(bytes)
      return array
    }
    for (const codec of [lib.Base64.Default, lib.Base16, lib.UTF8]) {
      const text = codec.encode(data)
      same(codec.encode(holding(data).buffer), text, `${codec} from a ${kind} buffer`)
      same(
        hex(collect(lib.decodeBuffered, text, codec, new Uint8Array(make(999)))),
        hex(data),
        `${codec} into a ${kind} buffer`,
      )
      if (codec !== lib.UTF8)
        same(hex(codec.decode(holding(ascii(text)))), hex(data), `${codec} text in a ${kind} buffer`)
    }
  }
  return Object.keys(makers)
}

async function checkStreams({ Base32, DecoderStream, EncoderStream }) {
  const data = seededBytes(200_001)
  const pieces = await throughWebStream(new EncoderStream(Base32.Hex), [data.subarray(0, 7), data.subarray(7)])
  same(pieces.join(''), Base32.Hex.encode(data), 'EncoderStream')
  same((await throughWebStream(new DecoderStream(Base32.Hex), pieces)).map(hex).join(''), hex(data), 'DecoderStream')
}

/** What did the bulk of the work: the engine's methods that ran, else 'JavaScript', or 'feed' if no kernel did. */
function kernelsOf(named) {
  const data = named.name === 'UTF8' ? named.decode(PROSE) : seededBytes(60_000)
  const text = named.encode(data)
  const probe = (feed, method, run) => {
    const owner = Object.getPrototypeOf(feed)
    const original = owner[method]
    let steps = 0
    owner[method] = function (unit) {
      steps++
      original.call(this, unit)
    }
    used.clear()
    textUsed.encodeInto = textUsed.decode = 0
    run(named.with({}))
    owner[method] = original
    if (named.name === 'UTF8' && textUsed.decode) used.add('TextDecoder')
    if (named.name === 'UTF8' && textUsed.encodeInto) used.add('TextEncoder')
    return steps > 100 ? 'feed' : [...used].sort().join('+') || 'JavaScript'
  }
  return [
    probe(
      named.newEncoderFeed(() => {}),
      'onByte',
      (codec) => codec.encode(data),
    ),
    probe(
      named.newDecoderFeed(() => {}),
      'onChar',
      (codec) => codec.decode(text),
    ),
  ].join(' ')
}

/** Throws at the first wrong result. Otherwise it reports what ran, for the caller to hold against what should have. */
export async function runSuite(lib, vectors) {
  checkVectors(lib, vectors)
  for (const name of ALPHABETIC) {
    const codec = codecOf(lib, { codec: name })
    for (const each of [codec, codec.strict()]) checkCodec(lib, each)
  }
  checkCodec(lib, lib.Base64.Default.with({ allowConcatenated: true, paddingChar: '*' }))
  checkCodec(lib, lib.Base16.with({ encodeToLowercase: true }))
  checkUtf8(lib)
  const buffers = checkBuffers(lib)
  const hasStreams = typeof ReadableStream === 'function'
  if (hasStreams) await checkStreams(lib)
  const kernels = { Base64: lib.Base64.Default, Base16: lib.Base16, Base32: lib.Base32.Default, UTF8: lib.UTF8 }
  for (const [name, codec] of Object.entries(kernels)) kernels[name] = kernelsOf(codec)
  return { vectors: vectors.length, buffers, hasStreams, kernels }
}
