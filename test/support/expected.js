import { readFileSync } from 'node:fs'

export const VECTORS = ['rfc4648', 'everyday', 'edges'].flatMap((name) =>
  JSON.parse(readFileSync(new URL(`../../vectors/${name}.json`, import.meta.url), 'utf8')),
)

/** The report that the suite must give. Each kernel is named for encoding, then for decoding. */
export function reportWith(kernels, more) {
  const plain = 'JavaScript JavaScript'
  return {
    vectors: VECTORS.length,
    buffers: ['plain', 'shared', 'resizable'],
    hasStreams: true,
    kernels: { Base64: plain, Base16: plain, Base32: plain, UTF8: 'TextDecoder TextEncoder', ...kernels },
    ...more,
  }
}

export const SIMD = { Base64: 'SIMD SIMD', Base16: 'SIMD SIMD', Base32: 'SIMD SIMD' }
export const STANDARD = { Base64: 'toBase64 setFromBase64', Base16: 'toHex setFromHex' }
