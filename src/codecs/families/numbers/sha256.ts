// SHA-256 as FIPS 180-4 has it. The web offers only an asynchronous one, and a codec cannot wait.

export const DIGEST_SIZE = 32
const BLOCK_SIZE = 64
/** The message ends in its length, as a number of this many bytes. */
const LENGTH_SIZE = 8
const END_MARK = 0x80

/** The first 32 bits of the fractions of the square roots of the first 8 primes. */
const INITIAL_STATE = /* @__PURE__ */ new Int32Array([
  0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
])

/** The same for the cube roots of the first 64 primes. */
const ROUND_CONSTANTS = /* @__PURE__ */ new Int32Array([
  0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5, 0xd807aa98,
  0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174, 0xe49b69c1, 0xefbe4786,
  0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da, 0x983e5152, 0xa831c66d, 0xb00327c8,
  0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967, 0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13,
  0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85, 0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819,
  0xd6990624, 0xf40e3585, 0x106aa070, 0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a,
  0x5b9cca4f, 0x682e6ff3, 0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7,
  0xc67178f2,
])

// Both are zero between calls.
const state = /* @__PURE__ */ new Int32Array(8)
const schedule = /* @__PURE__ */ new Int32Array(64)

function rotate(word: number, bits: number): number {
  return (word >>> bits) | (word << (32 - bits))
}

/** Takes in the block that stands in the first 16 words of the schedule, and clears that. */
function compress(): void {
  for (let i = 16; i < 64; i++) {
    const far = schedule[i - 15]
    const near = schedule[i - 2]
    const farMix = rotate(far, 7) ^ rotate(far, 18) ^ (far >>> 3)
    const nearMix = rotate(near, 17) ^ rotate(near, 19) ^ (near >>> 10)
    schedule[i] = schedule[i - 16] + farMix + schedule[i - 7] + nearMix
  }
  let a = state[0]
  let b = state[1]
  let c = state[2]
  let d = state[3]
  let e = state[4]
  let f = state[5]
  let g = state[6]
  let h = state[7]
  for (let i = 0; i < 64; i++) {
    const choice = (e & f) ^ (~e & g)
    const majority = (a & b) ^ (a & c) ^ (b & c)
    const first = (h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + choice + ROUND_CONSTANTS[i] + schedule[i]) | 0
    const second = ((rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + majority) | 0
    h = g
    g = f
    f = e
    e = (d + first) | 0
    d = c
    c = b
    b = a
    a = (first + second) | 0
  }
  state[0] += a
  state[1] += b
  state[2] += c
  state[3] += d
  state[4] += e
  state[5] += f
  state[6] += g
  state[7] += h
  schedule.fill(0)
}

/** Writes the hash of `data[0..count)` to `digest`, which may be `data` itself. */
export function sha256(data: Uint8Array, count: number, digest: Uint8Array): void {
  state.set(INITIAL_STATE)
  for (let at = 0; at <= count; at++) {
    const place = at % BLOCK_SIZE
    schedule[place >> 2] |= (at < count ? data[at] : END_MARK) << (24 - 8 * (place % 4))
    if (place === BLOCK_SIZE - 1) compress()
  }
  if ((count + 1) % BLOCK_SIZE > BLOCK_SIZE - LENGTH_SIZE) compress()
  const bitCount = count * 8
  schedule[14] = bitCount / 2 ** 32
  schedule[15] = bitCount
  compress()
  for (let i = 0; i < DIGEST_SIZE; i++) digest[i] = state[i >> 2] >>> (24 - 8 * (i % 4))
  state.fill(0)
}
