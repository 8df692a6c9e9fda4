import type { Kernel } from '../pump/kernel.js'
import type { Scheme } from '../pump/scheme.js'
import type { DecodeShortcut, EncodeShortcut } from '../pump/shortcut.js'
import type { Bytes, Units } from './input.js'
import { portableBackend } from './portable-backend.js'

/** One way to do the work of one scheme: the engine's own methods, SIMD or plain JavaScript. It knows when it pays. */
export interface Tier {
  readonly encodeRun?: Kernel<Uint8Array>
  readonly decodeRun?: Kernel
  readonly encodeShortcut?: EncodeShortcut
  readonly decodeShortcut?: DecodeShortcut
}

/** How this engine makes strings and arrays, and which tiers it has beside plain JavaScript. */
export interface Backend {
  /** An array that owns its buffer, and need not be zeroed. */
  allocate(size: number): Bytes
  /** Up to this length, converting in scratch memory and copying the result beats a call of the standard methods. */
  readonly longestCopied: number
  /** A string of ASCII bytes or UTF-16 code units. */
  makeString(units: Units, count: number): string
  /** Writes as much of `text` as fits, with U+FFFD for a lone surrogate, and returns the count of bytes. */
  readonly writeUtf8?: (text: string, target: Uint8Array) => number
  /** The same, but what follows the first character beyond ASCII does not matter, nor which high byte that becomes. */
  readonly writeAscii?: (text: string, target: Uint8Array) => number
  /** Whether a string holds no lone surrogate. */
  isWellFormed(text: string): boolean
  /** Where it beats `TextDecoder`. It steps aside at ill-formed bytes. */
  readonly readUtf8?: (bytes: Units, count: number) => string | undefined
  /** Where it beats a loop: an index no later than that of the next `byte`, or -1 if there is none. */
  readonly findByte?: (bytes: Uint8Array, byte: number, start: number) => number

  /** Whether to use the standard methods of `Uint8Array`, if the engine has them. */
  readonly usesStandardBase64: boolean
  readonly usesStandardHex: boolean
  /** For Base64 where the standard methods are missing. */
  readonly otherBase64?: (scheme: Scheme) => Tier
  /** @param standIn Decodes messages for it until it is compiled. */
  readonly simd?: (scheme: Scheme, standIn?: DecodeShortcut) => Tier
}

let installed: Backend | undefined

export function backend(): Backend {
  installed ??= portableBackend()
  return installed
}

/** Every codec takes it up at its next call. */
export function installBackend(next: Backend): void {
  installed = next
}
