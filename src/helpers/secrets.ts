// Bit packing in constant time. It restates the rules of the feeds, and a test holds it to them.
//
// Secret: the value of each byte and digit. Public: the codec, the length, and which characters are no digits, which in
// good text are line ends and padding. A secret goes only through `mapped`, shifts and masks. It is never an index, and
// decides no branch.
import { isLineBreak, SPACE, TAB } from '../core/basics/characters.js'
import { asBytes } from '../core/basics/data.js'
import { type Bytes, checkText, codeAt, type TextInput, wrongTypeError } from '../core/basics/input.js'
import { allocate } from '../core/basics/scratch.js'
import { INTERNALS } from '../core/basics/version.js'
import { directionsOf, type EncoderDecoder } from '../core/codec.js'
import { paddingMultiple, type Settings } from '../core/options.js'
import { caseVariants, characterClassesOf, PADDING, SKIPPED } from '../core/pump/character-classes.js'
import { floorLog2 } from '../core/pump/codec-tables.js'

/** The numbers from `first` to `last` each map to themselves plus `offset`. `A` to `Z` is one run. */
interface Run {
  readonly first: number
  last: number
  readonly offset: number
  /** A chain is walked a quarter faster than an array. */
  readonly next: Runs
}

type Runs = Run | undefined

/** All bits are set. */
const NO_DIGIT = -1

/** What `number` maps to, or `NO_DIGIT`. Every run costs the same arithmetic, whether it holds the number or not. */
function mapped(runs: Runs, number: number): number {
  let result = NO_DIGIT
  for (let run = runs; run !== undefined; run = run.next) {
    // Outside the run, one of the differences is negative. The shift spreads its sign over all bits.
    const isOutside = ((number - run.first) | (run.last - number)) >> 31
    result &= isOutside | (number + run.offset)
  }
  return result
}

function runsOf(pairs: [from: number, to: number][]): Runs {
  let run: Runs
  for (const [from, to] of [...new Map(pairs)].sort(([a], [b]) => a - b)) {
    if (run?.last === from - 1 && run.offset === to - from) run.last = from
    else run = { first: from, last: from, offset: to - from, next: run }
  }
  return run
}

type Config = Settings & { readonly alphabet: string; readonly bitOrder: string }

/** All that is known before any secret is looked at. */
interface Plan {
  readonly config: Config
  readonly bits: number
  readonly toCode: Runs
  readonly toValue: Runs
  /** The ordinary codec that accepts the same texts, and knows what is wrong with any other. */
  readonly judge: EncoderDecoder
}

const FORMAT_IDS = ['Base16', 'Base32', 'Base64']

function checkCodec(codec: EncoderDecoder): Config {
  // It throws for anything but a codec.
  directionsOf(codec)
  const config: Config = Object(codec.config)
  const refuse = (cure: string): TypeError => new TypeError(`${codec} has no constant-time form: ${cure}`)
  const isBuiltIn = INTERNALS in config.format
  if (!isBuiltIn || !FORMAT_IDS.includes(config.format.id ?? '')) {
    throw refuse('pass Hex, Base16, Base32.Default, Base32.Hex or a Base64 codec')
  }
  if (config.prefix) throw refuse('pass a codec with no prefix')
  if (config.bitOrder !== 'msb') throw refuse("pass a codec with bitOrder: 'msb'")
  return config
}

const plans = /* @__PURE__ */ new WeakMap<EncoderDecoder, Plan>()

function planFor(codec: EncoderDecoder): Plan {
  const known = plans.get(codec)
  if (known) return known
  const config = checkCodec(codec)
  const digits = [...config.alphabet]
  const plan = {
    config,
    bits: floorLog2(digits.length),
    toCode: runsOf(digits.map((digit, value) => [value, digit.charCodeAt(0)])),
    toValue: runsOf(
      digits.flatMap((digit, value) =>
        [...caseVariants(config, digit)].map((char): [number, number] => [char.charCodeAt(0), value]),
      ),
    ),
    judge: codec.strict().with({ ignore: '\r\n', ignoreCase: config.ignoreCase }),
  }
  plans.set(codec, plan)
  return plan
}

/**
 * Encodes a private key or another secret in constant time, and returns the text as ASCII bytes, which you can wipe.
 * It takes `Hex`, `Base16`, `Base32.Default`, `Base32.Hex` and the `Base64` codecs.
 *
 * @example
 * encodeSecret(Uint8Array.of(192, 222), Hex) // => new TextEncoder().encode('c0de')
 */
export function encodeSecret(data: ArrayBufferLike | ArrayBufferView, codec: EncoderDecoder): Bytes {
  const { config, bits, toCode } = planFor(codec)
  if (typeof data === 'string') throw wrongTypeError('a secret as bytes', data, 'a Uint8Array, which can be wiped')
  const bytes = asBytes(data)
  const { lineBreakInterval, lineSeparator, paddingChar } = config
  const digitCount = Math.ceil((bytes.length * 8) / bits)
  const padding = paddingChar?.charCodeAt(0) ?? 0
  const text = allocate(codec.config.encodeOutMaxSize(bytes.length))
  let queue = 0
  let queued = 0
  for (let count = 0, read = 0, written = 0, column = 0; written < text.length; count++, column++) {
    if (column === lineBreakInterval && column > 0) {
      for (let i = 0; i < lineSeparator.length; i++) text[written++] = lineSeparator.charCodeAt(i)
      column = 0
    }
    if (queued < bits) {
      queue = ((queue << 8) | (read < bytes.length ? bytes[read++] : 0)) & 0xffff
      queued += 8
    }
    queued -= bits
    text[written++] = count < digitCount ? mapped(toCode, (queue >> queued) & ((1 << bits) - 1)) : padding
  }
  return text
}

/**
 * Whether the skipped characters from `start` to `end` may not stand between the two digits of a byte in hexadecimal. A line
 * end may, with blanks around it, and so may the separator of lines that end there.
 */
function splitsByte({ format, lineBreakInterval }: Config, text: TextInput, start: number, end: number): boolean {
  if (format.id !== 'Base16' || lineBreakInterval % 2 === 1) return false
  let hasLineEnd = false
  for (let at = start; at < end; at++) {
    const code = codeAt(text, at)
    if (isLineBreak(code)) hasLineEnd = true
    else if (code !== SPACE && code !== TAB) return true
  }
  return !hasLineEnd
}

/** Writes the bytes of the text, and returns their count, or -1 if the text is bad. */
function unpack({ config, bits, toValue, judge }: Plan, text: TextInput, bytes: Uint8Array): number {
  const classes = characterClassesOf(judge.config)
  const { length } = text
  let faults = 0
  let queue = 0
  let queued = 0
  let written = 0
  let digitCount = 0
  let padCount = 0
  for (let at = 0, gapStart = 0; at < length; at++) {
    const code = codeAt(text, at)
    const value = mapped(toValue, code)
    // Where the digits stand is public, and so is any character that is none.
    if (value === NO_DIGIT) {
      if (classes[code] === PADDING) padCount++
      else faults |= Number(classes[code] !== SKIPPED)
      continue
    }
    faults |= padCount
    if (gapStart < at && queued > 0) faults |= Number(splitsByte(config, text, gapStart, at))
    gapStart = at + 1
    digitCount++
    queue = ((queue << bits) | value) & 0xffff
    queued += bits
    if (queued >= 8) {
      queued -= 8
      bytes[written++] = queue >> queued
    }
  }
  const group = paddingMultiple(config)
  const padsDue = (group - (digitCount % group)) % group
  const spareBits = queue & ((1 << queued) - 1)
  faults |= spareBits | Number(queued >= bits) | Number(padCount !== padsDue)
  return faults === 0 ? written : -1
}

/**
 * Decodes a private key or another secret in constant time. It reads the text as `codec.strict()` does, but skips CR and
 * LF, and keeps the codec's `ignoreCase`. It takes `Hex`, `Base16`, `Base32.Default`, `Base32.Hex` and the `Base64` codecs.
 *
 * @example
 * decodeSecret('a2l3aQ==\n', Base64.Default) // => Uint8Array.of(107, 105, 119, 105)
 */
export function decodeSecret(text: TextInput, codec: EncoderDecoder): Bytes {
  const plan = planFor(codec)
  const source = checkText(text)
  const room = allocate(Math.floor((source.length * plan.bits) / 8))
  const count = unpack(plan, source, room)
  if (count === room.length) return room
  const bytes = count < 0 ? undefined : room.slice(0, count)
  room.fill(0)
  if (bytes) return bytes
  // Only bad text goes to the ordinary decoder, which throws its error.
  plan.judge.decode(source).fill(0)
  throw new Error(`${codec}: decodeSecret has refused good text, which is a bug in basefeed`)
}
