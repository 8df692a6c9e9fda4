import { backend, type Tier } from '../core/basics/backend.js'
import { HYPHEN } from '../core/basics/characters.js'
import type { Bytes, Units } from '../core/basics/input.js'
import { ownMethod } from '../core/basics/probes.js'
import type { Scheme } from '../core/pump/scheme.js'
import { standardTier } from './standard-methods.js'

type ToBase64 = (this: Uint8Array, options?: object) => string
type FromBase64 = (text: string, options?: object) => Bytes
type SetFromBase64 = (this: Units, text: string, options?: object) => { read: number; written: number }

export function isUrlSafe({ digits }: Scheme): boolean {
  return digits.includes(HYPHEN)
}

function standardBase64(scheme: Scheme): Tier | undefined {
  const toBase64 = ownMethod<ToBase64>(Uint8Array.prototype, 'toBase64')
  const fromBase64 = ownMethod<FromBase64>(Uint8Array, 'fromBase64')
  const setFromBase64 = ownMethod<SetFromBase64>(Uint8Array.prototype, 'setFromBase64')
  if (!toBase64 || !fromBase64 || !setFromBase64) return undefined
  const alphabet = isUrlSafe(scheme) ? 'base64url' : 'base64'
  // Reading options takes the engine as long as converting an ID.
  const options = isUrlSafe(scheme) || !scheme.padding ? { alphabet, omitPadding: !scheme.padding } : undefined
  const wholeGroups = { alphabet, lastChunkHandling: 'stop-before-partial' }
  const encode = (data: Uint8Array): string => toBase64.call(data, options)
  if (encode(new Uint8Array(1)) !== (scheme.padding ? 'AA==' : 'AA')) return undefined
  return standardTier(scheme, {
    encode,
    decode: (text) => fromBase64(text, options),
    decodeInto: (text, target, isWhole) => setFromBase64.call(target, text, isWhole ? options : wholeGroups),
  })
}

/** The engine's own Base64, for a scheme with one of the two alphabets of RFC 4648 and `=` or no padding. */
export function nativeBase64(scheme: Scheme): Tier | undefined {
  const { usesStandardBase64, otherBase64 } = backend()
  return (usesStandardBase64 && standardBase64(scheme)) || otherBase64?.(scheme)
}
