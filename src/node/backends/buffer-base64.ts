import { CARRIAGE_RETURN, LINE_FEED, MAX_BYTE } from '../../core/basics/characters.js'
import type { UnitArray } from '../../core/basics/input.js'
import { allocate, borrowScratch, releaseScratch } from '../../core/basics/scratch.js'
import { type CodecTables, digitValue, SKIP } from '../../core/pump/codec-tables.js'
import type { DecodeShortcut, FastPath } from '../../core/pump/fast-path.js'
import type { Cursor } from '../../core/pump/kernel.js'
import { canonicalDecodedSize, digitsEnd } from '../../kernels/canonical-size.js'
import { isUrlSafe } from '../../kernels/native-base64.js'
import { seemsWrapped } from '../../kernels/standard-methods.js'
import { type BufferMethods, hasNonLatin1 } from './buffer.js'

type Write = BufferMethods['base64Write']
type DecodeInto = (text: string, size: number, target: UnitArray) => boolean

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

export function bufferBase64(methods: BufferMethods, tables: CodecTables): FastPath {
  const isUrl = isUrlSafe(tables)
  const slice = isUrl ? methods.base64urlSlice : methods.base64Slice
  const write = isUrl ? methods.base64urlWrite : methods.base64Write
  // Buffer pads the standard alphabet, and only that.
  const isPadded = Boolean(tables.padding)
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
  const foreignDigits = [...'+/-_'].filter((char) => tables.values[char.charCodeAt(0)] < 0)
  const decodeInto: DecodeInto = (text, size, target) =>
    takesOnlyDigits(write) &&
    !hasNonLatin1(text) &&
    !foreignDigits.some((char) => text.includes(char)) &&
    write.call(target, text, 0, size) === size

  return {
    encodeShortcuts: [{ minLength: 0, maxLength: Infinity, convert: encode }],
    decodeShortcuts: [decodeShortcut(tables, decodeInto)],
    decodeRun: (cursor) => decodeRun(tables, decodeInto, cursor),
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
    const chars = Array.from({ length: MAX_BYTE + 1 }, (_, code) => String.fromCharCode(code))
    verdict = !chars.some((char) => /[^\w+/-]/.test(char) && isTaken(char))
    verdicts.set(write, verdict)
  }
  return verdict
}

function decodeShortcut(tables: CodecTables, decodeInto: DecodeInto): DecodeShortcut {
  const sizeOf = (text: string): number => {
    const end = digitsEnd(tables, text)
    return canonicalDecodedSize(
      tables,
      text,
      end,
      seemsWrapped(text) ? end - countLineEnds(text, 0, end, tables.values) : end,
    )
  }
  return {
    minLength: LONGEST_FOR_SIMD + 1,
    maxLength: LONGEST_IN_PLACE,
    convert(text) {
      if (typeof text !== 'string') return undefined
      const size = sizeOf(text)
      if (size < 0) return undefined
      const bytes = allocate(size, true)
      if (decodeInto(text, size, bytes)) return bytes
      if (tables.shouldWipe) bytes.fill(0)
      return undefined
    },
    withResult(text, onResult) {
      if (typeof text !== 'string' || text.length > LONGEST_LENT) return undefined
      const size = sizeOf(text)
      if (size < 0) return undefined
      const scratch = borrowScratch(size)
      try {
        return decodeInto(text, size, scratch) ? onResult(scratch, size) : undefined
      } finally {
        releaseScratch(scratch, tables.shouldWipe ? size : 0)
      }
    },
  }
}

function decodeRun({ values }: CodecTables, decodeInto: DecodeInto, cursor: Cursor): void {
  const { source, end, limit } = cursor
  if (typeof source !== 'string' || cursor.nativeCallFailed) return
  const isDigit = (index: number): boolean => digitValue(values, source.charCodeAt(index)) >= 0
  while (end - cursor.offset > SHORTEST_RUN) {
    const { offset, written } = cursor
    const room = limit - written
    let stop = Math.min(
      end,
      offset + PIECE,
      offset + Math.max(cursor.maxRunLength, SMALLEST_PIECE),
      offset + Math.floor(room / 3) * 4,
    )
    while (stop > offset && !isDigit(stop - 1)) stop--
    let digitCount = stop - offset - countLineEnds(source, offset, stop, values)
    while (stop > offset && (digitCount % 4 !== 0 || !isDigit(stop - 1))) if (isDigit(--stop)) digitCount--
    if (stop - offset < SHORTEST_RUN / 2) return

    const size = (digitCount / 4) * 3
    // Node's offsets have 32 bits, so the target is cut to size.
    const target = cursor.target.subarray(written, written + size)
    if (!decodeInto(source.slice(offset, stop), size, target)) {
      target.fill(0)
      cursor.nativeCallFailed = true
      return
    }
    cursor.offset = stop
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
