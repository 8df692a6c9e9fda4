import { backend } from '../core/basics/backend.js'
import type { TextInput } from '../core/basics/input.js'
import type { BitBuffer, CodecTables } from '../core/pump/codec-tables.js'
import type { FastPath } from '../core/pump/fast-path.js'
import { type Cursor, type Kernel, runWithLineBreaks } from '../core/pump/kernel.js'

/** Each kernel continues from where the one before it stopped. */
function inSequence<Source extends TextInput>(...kernels: (Kernel<Source> | undefined)[]): Kernel<Source> {
  return kernels
    .filter((kernel) => kernel !== undefined)
    .reduce((first, second) => (cursor, pending) => {
      first(cursor, pending)
      second(cursor, pending)
    })
}

/**
 * Combines the fast paths of a format, in the order in which they are tried: the engine's `native` methods, SIMD, and the
 * JavaScript kernels `encode` and `decode`. The `encode` kernel does not have to insert line breaks.
 */
export function fastPathFor(
  tables: CodecTables,
  encode: (tables: CodecTables, cursor: Cursor<Uint8Array>, pending?: BitBuffer) => void,
  decode: (tables: CodecTables, cursor: Cursor, pending?: BitBuffer) => void,
  native: FastPath = {},
): Required<FastPath> {
  const simd = backend().simd?.(tables) ?? {}
  const encodeOneLine: Kernel<Uint8Array> = (cursor, pending) => encode(tables, cursor, pending)
  return {
    encodeRun: inSequence(native.encodeRun, simd.encodeRun, (cursor, pending) =>
      runWithLineBreaks(cursor.lines, cursor, encodeOneLine, pending),
    ),
    decodeRun: inSequence(native.decodeRun, simd.decodeRun, (cursor, pending) => decode(tables, cursor, pending)),
    encodeShortcuts: [native, simd].flatMap((path) => path.encodeShortcuts ?? []),
    decodeShortcuts: [native, simd].flatMap((path) => path.decodeShortcuts ?? []),
  }
}
