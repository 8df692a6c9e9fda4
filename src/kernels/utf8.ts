import { LONE_SURROGATE, unitAt } from '../core/input.js'
import type { Cursor } from '../core/kernel.js'

/** Bytes to code units, for as long as they are well-formed. */
export function readUtf8(cursor: Cursor): void {
  const source = cursor.source as Uint8Array
  const { end, target, limit } = cursor
  let { at, written } = cursor
  while (at + 4 <= end && written + 2 <= limit) {
    const lead = source[at]
    if (lead < 0x80) {
      target[written++] = lead
      at++
      continue
    }
    const length = Math.clz32(~lead << 24)
    if (length < 2 || length > 4) break
    let point = lead & (0x7f >> length)
    let stray = 0
    for (let i = 1; i < length; i++) {
      const bits = source[at + i] ^ 0x80
      stray |= bits
      point = (point << 6) | bits
    }
    if (stray > 0x3f || length !== utf8Length(point) || point >> 11 === 0x1b || point > 0x10ffff) break
    if (length === 4) {
      target[written++] = 0xd7c0 + (point >> 10)
      point = 0xdc00 | (point & 0x3ff)
    }
    target[written++] = point
    at += length
  }
  cursor.at = at
  cursor.written = written
}

export function utf8Length(point: number): number {
  return point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4
}

/** Code units to bytes, up to the first lone surrogate. */
export function writeUtf8(cursor: Cursor): void {
  if (cursor.end - cursor.at >= 32 && !cursor.isIrregular) writeNatively(cursor)
  const { source, end, target, limit } = cursor
  let { at, written } = cursor
  while (at + 2 <= end && written + 4 <= limit) {
    let point = unitAt(source, at)
    if (point >> 11 === 0x1b) {
      const low = unitAt(source, at + 1)
      if (point >= 0xdc00 || low >> 10 !== 0x37) break
      point = ((point - 0xd7c0) << 10) | (low & 0x3ff)
      at++
    }
    at++
    const length = utf8Length(point)
    target[written++] = length === 1 ? point : (0xf00 >> length) | (point >> (6 * length - 6))
    for (let shift = 6 * length - 12; shift >= 0; shift -= 6) target[written++] = 0x80 | ((point >> shift) & 0x3f)
  }
  cursor.at = at
  cursor.written = written
}

function writeNatively(cursor: Cursor): void {
  const { source, at, written, limit } = cursor
  if (typeof source !== 'string') return
  let stop = Math.min(cursor.end, at + limit - written)
  if (source.charCodeAt(stop - 1) >> 10 === 0x36) stop--
  const piece = source.slice(at, stop) as string & { isWellFormed?(): boolean }
  // Until shown otherwise: the method may be missing, and browsers refuse a shared or resizable target.
  cursor.isIrregular = true
  try {
    if (!(piece.isWellFormed?.() ?? !LONE_SURROGATE.test(piece))) return
    const result = new TextEncoder().encodeInto(piece, cursor.target.subarray(written, limit) as Uint8Array)
    cursor.at += result.read
    cursor.written += result.written
    cursor.isIrregular = false
  } catch {}
}

let decoder: TextDecoder | undefined

export function utf8ToString(data: Uint8Array): string | undefined {
  decoder ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })
  // Some polyfills accept both options and honour neither.
  return decoder.fatal && decoder.ignoreBOM ? decoder.decode(data) : undefined
}
