// A tier of the standard methods of Uint8Array. They are lax, so their work counts only if it has the size that is due.
import { backend } from '../core/basics/backend.js'
import { WHITESPACE } from '../core/basics/characters.js'
import { tryOrUndefined } from '../core/basics/feature-detection.js'
import type { Bytes, TextInput, UnitArray } from '../core/basics/input.js'
import { borrowScratch, copyBytes, releaseScratch } from '../core/basics/scratch.js'
import { type CodecTables, digitValue, SKIP } from '../core/pump/codec-tables.js'
import type { DecodeShortcut, FastPath, ResultCallback } from '../core/pump/fast-path.js'
import type { Cursor } from '../core/pump/kernel.js'
import { canonicalDecodedSize } from './canonical-size.js'

/** One format's three methods, with their options. */
interface Methods {
  encode(data: Uint8Array): string | undefined
  decode(text: string): Bytes
  /** Decodes all of the text, or only its whole groups. */
  decodeInto(text: string, target: UnitArray, isWhole: boolean): { read: number; written: number }
}

/** Below this many characters, a call into the engine costs more than it saves. */
const SHORTEST_RUN = 128
/** A longer text goes through the pump, in pieces that stay in the cache. */
const LONGEST_MESSAGE = 1 << 17
/** A line of wrapped text is hardly ever longer. */
const LONGEST_LINE = 128

/** Whether the methods agree with the scheme on a probe: its last digit, and then its first, eight times each. */
function passesSelfTest({ digits, radix, bits }: CodecTables, methods: Methods): boolean {
  const text = String.fromCharCode(digits[radix - 1]).repeat(8) + String.fromCharCode(digits[0]).repeat(8)
  const data = new Uint8Array(2 * bits).fill(0xff, 0, bits)
  const target = new Uint8Array(data.length)
  methods.decodeInto(text, target, false)
  const results = [methods.decode(text), target]
  return (methods.encode(data) ?? text) === text && results.every((bytes) => `${bytes}` === `${data}`)
}

export function standardMethodsFastPath(tables: CodecTables, methods: Methods): FastPath | undefined {
  if (!tryOrUndefined(() => passesSelfTest(tables, methods))) return undefined
  const encodeShortcuts = [{ minLength: 0, maxLength: Infinity, convert: methods.encode }]
  // Safari 18.2 to 26.1 and older versions of Bun drop a lone last Base64 digit, where they should throw.
  if (tryOrUndefined(() => methods.decode('A'))) return { encodeShortcuts }
  return {
    encodeShortcuts,
    decodeShortcuts: [decodeShortcut(tables, methods)],
    decodeRun: (cursor) => decodeRun(tables, methods, cursor),
  }
}

/** A short text is not worth the look. */
export function seemsWrapped(text: string): boolean {
  return text.length > 8 * LONGEST_LINE && text.slice(0, LONGEST_LINE).includes('\n')
}

function decodeShortcut(tables: CodecTables, methods: Methods): DecodeShortcut {
  const { smallArraySize } = backend()
  const suits = (text: TextInput): text is string => typeof text === 'string' && !seemsWrapped(text)

  function lendSized<T>(text: string, size: number, onResult: ResultCallback<T>): T | undefined {
    const scratch = borrowScratch(size)
    try {
      const counts = tryOrUndefined(() => methods.decodeInto(text, scratch, true))
      return counts?.written === size ? onResult(scratch, size) : undefined
    } finally {
      releaseScratch(scratch, tables.shouldWipe ? size : 0)
    }
  }

  return {
    minLength: smallArraySize + 1,
    maxLength: LONGEST_MESSAGE,
    convert(text) {
      if (!suits(text)) return undefined
      const size = canonicalDecodedSize(tables, text)
      if (size <= smallArraySize) return size < 0 ? undefined : lendSized(text, size, copyBytes)
      const bytes = tryOrUndefined(() => methods.decode(text))
      if (bytes?.length === size) return bytes
      if (tables.shouldWipe) bytes?.fill(0)
      return undefined
    },
    withResult(text, onResult) {
      if (!suits(text)) return undefined
      const size = canonicalDecodedSize(tables, text)
      return size < 0 ? undefined : lendSized(text, size, onResult)
    },
  }
}

function decodeRun({ values, groupBytes, groupChars }: CodecTables, methods: Methods, cursor: Cursor): void {
  const { source, offset } = cursor
  if (typeof source !== 'string' || cursor.end - offset <= SHORTEST_RUN || cursor.nativeCallFailed) return
  const room = cursor.target.subarray(cursor.written, cursor.limit)
  // The tail is left to the feed, and what cannot fit is not worth copying.
  let stop = Math.min(cursor.end, offset + room.length * 2)
  while (stop > offset && digitValue(values, source.charCodeAt(stop - 1)) < 0) stop--
  const counts = tryOrUndefined(() => methods.decodeInto(source.slice(offset, stop), room, false))
  if (counts && counts.written % groupBytes === 0) {
    // The methods skip whitespace whatever we ask, and take a padded group wherever it stands.
    const skipsWhitespace = [...WHITESPACE].every((char) => values[char.charCodeAt(0)] === SKIP)
    if (skipsWhitespace || counts.read === (counts.written / groupBytes) * groupChars) {
      cursor.offset += counts.read
      cursor.written += counts.written
      return
    }
  }
  room.fill(0)
  cursor.nativeCallFailed = true
}
