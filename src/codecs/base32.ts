import { type CrockfordOptions, crockford } from './families/bits/crockford.js'
import { type PaddedOptions, paddedBits } from './families/bits/family.js'
import type { Codec } from './families/built-in.js'

/** The Base32 codecs. Each writes upper case and reads either. */
export const Base32: {
  /** RFC 4648 section 6: `A-Z2-7`, padded. */
  readonly Default: Codec<PaddedOptions>
  /** RFC 4648 section 7: `0-9A-V`, padded. */
  readonly Hex: Codec<PaddedOptions>
  /** Crockford's alphabet, unpadded. Bits are packed as in the RFC, which is not how ULID does it. */
  readonly Crockford: Codec<CrockfordOptions>
} = /* @__PURE__ */ Object.freeze({
  Default: /* @__PURE__ */ paddedBits('Base32.Default', 'Base32', { alphabet: 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567' }),
  Hex: /* @__PURE__ */ paddedBits('Base32.Hex', 'Base32', { alphabet: '0123456789ABCDEFGHIJKLMNOPQRSTUV' }),
  Crockford: /* @__PURE__ */ crockford(),
})
