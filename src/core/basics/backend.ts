import type { Cursor, Kernel, Take } from '../pump/kernel.js'
import type { BitQueue, Scheme } from '../pump/scheme.js'
import type { Bytes, TextInput, Units } from './input.js'
import { portableBackend } from './portable-backend.js'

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
  readonly otherBase64?: (scheme: Scheme) => NativeTier | undefined
  readonly simd?: SimdTier
}

/** The engine's own methods for one scheme. They are lax, so their work counts only if it has the size that is due. */
export interface NativeTier {
  encode?(data: Uint8Array): string | undefined
  /** Decodes all of `text` into an array of the engine's own making, or throws. */
  decode?(text: string): Bytes
  /** Decodes all of `text` into `target`, and returns whether that made `size` bytes. It may spoil them in vain. */
  decodeInto?(text: string, size: number, target: Bytes): boolean
  /** The size of the data, if `text` is the encoder's but for line ends that the scheme skips. Otherwise -1. */
  sizeInLines?(text: string): number
  /** For text in chunks, or that is not so plain. */
  kernel?: Kernel
  /** Up to this length, our own code decodes a text in less time than a call into the engine takes. */
  readonly slowerUpTo: number
}

/** Our own shortcuts for the bit-packing formats. SIMD also decodes a plain whole number. */
export interface MessageTier {
  encodeMessage<T>(scheme: Scheme, data: Uint8Array, wipes: boolean, take: Take<T>): T | undefined
  decodeMessage<T>(scheme: Scheme, text: TextInput, wipes: boolean, take: Take<T>): T | undefined
}

export interface SimdTier extends MessageTier {
  encode(scheme: Scheme, cursor: Cursor<Uint8Array>, queue?: BitQueue): void
  decode(scheme: Scheme, cursor: Cursor, queue?: BitQueue): void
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
