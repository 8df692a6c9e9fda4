/** In `Scheme.values`: a character that a kernel stops at. */
export const NOT_A_DIGIT = -1
/** In `Scheme.values`: a character that a kernel passes over. */
export const SKIP = -2
/** In `Scheme.values`: a character that a kernel passes over between two groups, and stops at inside one. */
export const SKIP_BETWEEN_GROUPS = -3

/** The `z` of Ascii85. */
export const ZERO_GROUP_CHAR = 0x7a

/** All that feeds and tiers need to know about one configuration of a format. */
export interface CodecTables {
  readonly family: 'bits' | 'radix' | 'pairs' | 'basE91' | 'number'
  /** A format with a fixed ratio turns every `groupBytes` into `groupChars`. */
  readonly groupBytes: number
  readonly groupChars: number
  readonly radix: number
  /** The whole bits that one digit holds. */
  readonly bits: number
  /** The character code of each digit. */
  readonly digits: Uint8Array
  /** The digit of each character code below 256, or one of the negative constants above. */
  readonly values: Int8Array
  /** Whether memory that held data has to be zeroed. */
  readonly shouldWipe: boolean
  /** Whether a group depends on what came before, or on its value for its length. Then a file cannot be split. */
  readonly isStateful: boolean
  /** The code of the pad character if the encoder writes one, or else 0. */
  readonly padding: number
  /** Whether text without that padding is bad. */
  readonly requiresPadding: boolean
  /** Whether a boundary line could pass for digits, and must not. */
  readonly rejectsPemBoundaries: boolean
  /** Least significant bit first. That is the usual order, with the bits of each byte and each digit reversed. */
  readonly isLsbFirst: boolean
  /** `z`, a digit with the value of the radix, stands for a group of zeros. */
  readonly abbreviatesZeroGroups: boolean
  /** A group of zeros must be written with that digit. */
  readonly requiresZeroAbbreviation: boolean
}

/** Pairs of basE91 rarely end on a byte, so the feed and its kernels share the bits that are left over. */
export interface BitBuffer {
  bits: number
  count: number
  /** The last pair that was decoded, which may turn out to be the tail. */
  lastPair: number
}

export function digitValue(values: Int8Array, code: number): number {
  return code < 256 ? values[code] : NOT_A_DIGIT
}

/** The whole bits that a choice among `count` holds. */
export function floorLog2(count: number): number {
  return 31 - Math.clz32(count)
}

/** Reverses the bits of each of up to four bytes. */
export function reverseBits(bytes: number): number {
  const nibbles = ((bytes & 0x0f0f0f0f) << 4) | ((bytes >> 4) & 0x0f0f0f0f)
  const pairs = ((nibbles & 0x33333333) << 2) | ((nibbles >> 2) & 0x33333333)
  return ((pairs & 0x55555555) << 1) | ((pairs >> 1) & 0x55555555)
}
