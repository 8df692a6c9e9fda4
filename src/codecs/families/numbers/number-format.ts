// The rules of a whole message, which the feeds and the shortcuts share.

import { borrowScratch, releaseScratch } from '../../../core/basics/scratch.js'
import { EncodingSizeException, type MalformedCode } from '../../../core/errors.js'
import type { ResultCallback } from '../../../core/pump/fast-path.js'
import { convertByHalves } from './by-halves.js'
import { convertByLimbs } from './by-limbs.js'
import { BYTE_VALUES, type Digits, type Radix, radixOf, readLimb } from './radix.js'

/** Bytes that go behind the data and prove it whole. */
export interface Check {
  readonly length: number
  /** The check of `data[0..count)` as a big-endian number. */
  of(data: Uint8Array, count: number): number
}

/** What one configuration of a whole-number format comes to. */
export interface NumberFormat {
  readonly name: string
  readonly radix: Radix
  readonly bitsPerDigit: number
  readonly digits: Uint8Array
  readonly byteLength: number | null
  readonly maxBytes: number
  readonly check: Check | undefined
  readonly shouldWipe: boolean
}

/** Up to this many bytes, limbs are faster than BigInt. Unlike that, they can be wiped. */
export const LONGEST_BY_LIMBS = 384

/** All of `from` is read before any bytes are written, so those may lie in the same place. */
function convert(from: Digits, to: Digits, byteCount: number): void {
  if (byteCount <= LONGEST_BY_LIMBS || !convertByHalves(from, to)) convertByLimbs(from, to)
}

/** The most digits that so many bytes of data become. With a fixed width, it is exact. */
export function digitCountOf(
  { bitsPerDigit, check }: Pick<NumberFormat, 'bitsPerDigit' | 'check'>,
  byteCount: number,
): number {
  return Math.ceil(((byteCount + (check?.length ?? 0)) * 8) / bitsPerDigit)
}

export function tooLong({ name, maxBytes }: Pick<NumberFormat, 'name' | 'maxBytes'>): EncodingSizeException {
  return new EncodingSizeException(`${name}: the data is longer than maxBytes, which is ${maxBytes}`)
}

function firstNonZero(values: Uint8Array, start: number, end: number): number {
  let at = start
  while (at < end && values[at] === 0) at++
  return at
}

/** Lends `take` the text of `data`, whose length has been checked. */
export function spell<T>(format: NumberFormat, data: Uint8Array, onResult: ResultCallback<T>): T {
  const { radix, digits, byteLength, check } = format
  const count = data.length
  const byteCount = count + (check?.length ?? 0)
  const width = digitCountOf(format, count)
  // The text goes in front, and the bytes with their check behind it.
  const end = width + byteCount
  const scratch = borrowScratch(end)
  try {
    scratch.set(data, width)
    for (let at = end - 1, sum = check?.of(data, count) ?? 0; at >= width + count; at--, sum >>>= 8) scratch[at] = sum
    const start = byteLength === null ? firstNonZero(scratch, width, end) : width
    const from = { radix: radixOf(BYTE_VALUES), values: scratch, start, end }
    convert(from, { radix, values: scratch, start: 0, end: width }, end - start)
    // Of the zero digits in front, one stays for each zero byte.
    const dropped = byteLength === null ? firstNonZero(scratch, 0, width) - (start - width) : 0
    for (let at = dropped; at < width; at++) scratch[at - dropped] = digits[scratch[at]]
    return onResult(scratch, width - dropped)
  } finally {
    releaseScratch(scratch, format.shouldWipe ? end : 0)
  }
}

/**
 * Turns the digit values `[0..count)` into the data that they spell, in place, and lends that to `take`. With a fixed
 * width, `count` has been checked.
 */
export function read<T>(
  format: NumberFormat,
  values: Uint8Array,
  count: number,
  onResult: ResultCallback<T>,
  onInvalid: (code: MalformedCode, reason: string) => T,
): T {
  const { radix, bitsPerDigit, byteLength, maxBytes, check } = format
  const checkLength = check?.length ?? 0
  const zeros = byteLength === null ? firstNonZero(values, 0, count) : 0
  const leastBytes = byteLength ?? zeros + Math.floor(((count - zeros - 1) * bitsPerDigit) / 8) - checkLength
  if (leastBytes > maxBytes) throw tooLong(format)

  const end = zeros + Math.ceil(((count - zeros) * bitsPerDigit) / 8)
  const to = { radix: radixOf(BYTE_VALUES), values, start: 0, end }
  convert({ radix, values, start: zeros, end: count }, to, end - zeros - 1)
  const first = firstNonZero(values, 0, end)
  const start = byteLength === null ? first - zeros : end - byteLength - checkLength
  if (first < start) return onInvalid('INVALID_VALUE', `the number is too large for ${byteLength} bytes: it ends`)
  if (start > 0) values.copyWithin(0, start, end)

  const dataLength = end - start - checkLength
  if (dataLength > maxBytes) throw tooLong(format)
  if (dataLength < 0) return onInvalid('INVALID_CHECK', 'the checksum is missing from the text that ends')
  if (check && readLimb(values, dataLength, dataLength + checkLength, BYTE_VALUES) !== check.of(values, dataLength)) {
    return onInvalid('INVALID_CHECK', 'the checksum is wrong in the text that ends')
  }
  return onResult(values, dataLength)
}
