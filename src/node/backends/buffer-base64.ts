import type { Tier } from '../../core/basics/backend.js'
import { CARRIAGE_RETURN, HIGHEST_BYTE, LINE_FEED } from '../../core/basics/characters.js'
import type { TextInput, Units } from '../../core/basics/input.js'
import { allocate, borrow, giveBack } from '../../core/basics/scratch.js'
import type { Cursor } from '../../core/pump/kernel.js'
import { digitOf, type Scheme, SKIP } from '../../core/pump/scheme.js'
import { type DecodeShortcut, stepAside } from '../../core/pump/shortcut.js'
import { isUrlSafe } from '../../kernels/native-base64.js'
import { digitsEnd, plainSize } from '../../kernels/plain-size.js'
import { seemsWrapped } from '../../kernels/standard-methods.js'
import { type BufferMethods, isWide } from './buffer.js'

type Write = BufferMethods['base64Write']
type DecodeInto = (text: string, size: number, target: Units) => boolean

/** Node copies a slice of a string, so it goes in pieces that stay in the cache. */
const PIECE = 1 << 16
const SMALLEST_PIECE = 1 << 12
const SHORTEST_RUN = 128
/** SIMD decodes a message of up to this length in less time than a call of Buffer takes. */
const LONGEST_FOR_SIMD = 1024
/** A longer message goes through the pump, in pieces that stay in the cache. */
const LONGEST_LENT = 1 << 17
/** But Node reads a whole string where it lies. Up to this length, that outweighs the cache. */
const LONGEST_IN_PLACE = 1 << 23
/** Padding that is joined on makes V8 copy the text. SIMD is faster for a short one, and for one that needs fresh pages. */
const SHORTEST_JOINED = 256
const LONGEST_JOINED = 96_000
const LONGEST_LINE = 1024

export function bufferBase64(methods: BufferMethods, scheme: Scheme): Tier {
  const isUrl = isUrlSafe(scheme)
  const slice = isUrl ? methods.base64urlSlice : methods.base64Slice
  const write = isUrl ? methods.base64urlWrite : methods.base64Write
  // Buffer pads the standard alphabet, and only that.
  const isPadded = Boolean(scheme.padding)
  const encode = (data: Uint8Array): string | undefined => {
    const { length } = data
    const pads = isUrl === isPadded ? (3 - (length % 3)) % 3 : 0
    if (pads === 0) return slice.call(data, 0, length)
    if (!isPadded) return slice.call(data, 0, length).slice(0, -pads)
    const isWorthJoining = length >= SHORTEST_JOINED && length <= LONGEST_JOINED
    return isWorthJoining ? slice.call(data, 0, length) + '='.repeat(pads) : undefined
  }

  // Buffer checks nothing: it takes both alphabets and passes over the rest. So it is believed only if it writes
  // exactly the number of bytes that is due. Any character that it passed over makes that smaller.
  const foreignDigits = [...'+/-_'].filter((char) => scheme.values[char.charCodeAt(0)] < 0)
  const decodeInto: DecodeInto = (text, size, target) =>
    takesOnlyDigits(write) &&
    !isWide(text) &&
    !foreignDigits.some((char) => text.includes(char)) &&
    write.call(target, text, 0, size) === size

  return {
    encodeShortcut: { make: encode, lend: stepAside },
    decodeShortcut: decodeShortcut(scheme, decodeInto),
    decodeRun: (cursor) => decodeRun(scheme, decodeInto, cursor),
  }
}

const verdicts = new Map<Write, boolean>()

/** On some processors, Node 20.17 and 22.2 to 22.7 take U+007F for a digit of a long text, before a digit such as w. */
function takesOnlyDigits(write: Write): boolean {
  let verdict = verdicts.get(write)
  if (verdict === undefined) {
    const target = new Uint8Array(192)
    const isTaken = (char: string): boolean =>
      write.call(target, char.padEnd(256, 'w'), 0, target.length) === target.length
    const chars = Array.from({ length: HIGHEST_BYTE + 1 }, (_, code) => String.fromCharCode(code))
    verdict = !chars.some((char) => /[^\w+/-]/.test(char) && isTaken(char))
    verdicts.set(write, verdict)
  }
  return verdict
}

function decodeShortcut(scheme: Scheme, decodeInto: DecodeInto): DecodeShortcut {
  const suits = (text: TextInput, longest: number): text is string =>
    typeof text === 'string' && text.length > LONGEST_FOR_SIMD && text.length <= longest
  const sizeOf = (text: string): number => {
    const end = digitsEnd(scheme, text)
    return plainSize(scheme, text, end, seemsWrapped(text) ? end - countLineEnds(text, 0, end, scheme.values) : end)
  }
  return {
    make(text) {
      if (!suits(text, LONGEST_IN_PLACE)) return undefined
      const size = sizeOf(text)
      if (size < 0) return undefined
      const bytes = allocate(size, true)
      if (decodeInto(text, size, bytes)) return bytes
      if (scheme.wipes) bytes.fill(0)
      return undefined
    },
    lend(text, take) {
      if (!suits(text, LONGEST_LENT)) return undefined
      const size = sizeOf(text)
      if (size < 0) return undefined
      const scratch = borrow(size)
      try {
        return decodeInto(text, size, scratch) ? take(scratch, size) : undefined
      } finally {
        giveBack(scratch, scheme.wipes ? size : 0)
      }
    },
  }
}

function decodeRun({ values }: Scheme, decodeInto: DecodeInto, cursor: Cursor): void {
  const { source, end, limit } = cursor
  if (typeof source !== 'string' || cursor.wasRefusedNatively) return
  const isDigit = (index: number): boolean => digitOf(values, source.charCodeAt(index)) >= 0
  while (end - cursor.at > SHORTEST_RUN) {
    const { at, written } = cursor
    const room = limit - written
    let stop = Math.min(end, at + PIECE, at + Math.max(cursor.runLength, SMALLEST_PIECE), at + Math.floor(room / 3) * 4)
    while (stop > at && !isDigit(stop - 1)) stop--
    let digitCount = stop - at - countLineEnds(source, at, stop, values)
    while (stop > at && (digitCount % 4 !== 0 || !isDigit(stop - 1))) if (isDigit(--stop)) digitCount--
    if (stop - at < SHORTEST_RUN / 2) return

    const size = (digitCount / 4) * 3
    // Node's offsets have 32 bits, so the target is cut to size.
    const target = cursor.target.subarray(written, written + size)
    if (!decodeInto(source.slice(at, stop), size, target)) {
      target.fill(0)
      cursor.wasRefusedNatively = true
      return
    }
    cursor.at = stop
    cursor.written += size
  }
}

/** Counts LF and CRLF where they are skipped. It may miss some, but never counts one that is not there. */
function countLineEnds(text: string, start: number, end: number, values: Int8Array): number {
  if (values[LINE_FEED] !== SKIP) return 0
  const skipsReturn = values[CARRIAGE_RETURN] === SKIP
  let count = 0
  for (let length = 0; start < end; start += length + 1) {
    // Lines are mostly as long as the one before, and a guess is far cheaper than a search.
    if (start + length >= end || text.charCodeAt(start + length) !== LINE_FEED) {
      length = text.slice(start, Math.min(end, start + LONGEST_LINE)).indexOf('\n')
      if (length < 0) break
    }
    count += skipsReturn && length > 0 && text.charCodeAt(start + length - 1) === CARRIAGE_RETURN ? 2 : 1
  }
  return count
}
