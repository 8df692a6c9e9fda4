// The checks of suite.js for the whole-number formats and bech32. This file must run in every engine.
import { hex, outcome, seededBytes, unhex } from './common.js'
import { same } from './same.js'

/** A reference encoder that uses long division. It shares no code with src/, and needs no BigInt. */
export function referenceNumber(data, { config: { alphabet, byteLength } }) {
  const radix = alphabet.length
  const number = Array.from(data)
  let text = ''
  while (number.some(Boolean)) {
    let remainder = 0
    for (let i = 0; i < number.length; i++) {
      const dividend = remainder * 256 + number[i]
      number[i] = Math.floor(dividend / radix)
      remainder = dividend % radix
    }
    text = alphabet[remainder] + text
  }
  if (byteLength !== null) return text.padStart(Math.ceil((8 * byteLength) / Math.log2(radix)), alphabet[0])
  const zeros = data.findIndex(Boolean)
  return alphabet[0].repeat(zeros < 0 ? data.length : zeros) + text
}

/** Returns a number modulo a prime. This compares numbers in different radixes, and is fast at any length. */
export function remainderOf(digits, radix) {
  let remainder = 0
  for (let i = 0; i < digits.length; i++) remainder = (remainder * radix + digits[i]) % 1_000_000_007
  return remainder
}

/** Checks that a long number is encoded and decoded correctly. */
export function checkLongNumber({ Base58 }, length) {
  const codec = Base58.Default.with({ maxBytes: length })
  const data = seededBytes(length)
  const text = codec.encode(data)
  const digits = Array.from(text, (char) => codec.config.alphabet.indexOf(char))
  same(remainderOf(digits, 58), remainderOf(data, 256), `Base58 of ${length} bytes`)
  same(hex(codec.decode(text)), hex(data), `Base58 of ${length} bytes, decoded`)
}

/** Returns this engine's maximum BigInt size in bytes, if it is one of the two known low limits. */
function findBigIntLimit() {
  return [8 << 10, 128 << 10].find((size) => {
    try {
      return !BigInt(`0x${'ff'.repeat(size + 64)}`)
    } catch {
      return true
    }
  })
}

let checkedLimit

/** Checks a number that is too large for this engine's BigInt. Returns the limit, or 'none' if it is too high to test. */
export function checkBeyondBigIntLimit(lib) {
  if (checkedLimit) return checkedLimit
  const limit = findBigIntLimit()
  if (limit) checkLongNumber(lib, limit + 64)
  checkedLimit = limit ?? 'none'
  return checkedLimit
}

export function checkWholeNumbers(lib) {
  const { Base36, Base58, Base58Check, Base62, Ulid } = lib
  for (const codec of [Base58.Default, Base58.Flickr, Base58.Ripple, Base36, Base62]) {
    for (const length of [0, 1, 32, 127, 300]) {
      const data = seededBytes(length).fill(0, 0, length % 5)
      const text = referenceNumber(data, codec)
      same(codec.encode(data), text, `${codec} encoding ${length} bytes`)
      for (const form of [text, ` ${text}\n`]) same(hex(codec.decode(form)), hex(data), `${codec} decoding`)
    }
  }
  checkLongNumber(lib, 3000)
  same(Base58Check.encode('kiwi'), 'Jy2nQdWnzwH', 'Base58Check')
  same(
    outcome(() => Base58Check.decode('Jy2nQdWnzwJ')),
    'INVALID_CHECK at 11',
    'a wrong checksum',
  )
  same(Ulid.encode(unhex('01890a5dac96774bbcceb302099a8057')), '01H455VB4PEX5VSKNK084SN02Q', 'Ulid')
  same(lib.encodeBech32('a', 'kiwi'), 'a1dd5hw6g4vajgs', 'encodeBech32')
  same(hex(lib.decodeBech32('A1DD5HW6GQSD7DJ').bytes), '6b697769', 'decodeBech32')
  same(lib.encodeSegwit('bc', 16, unhex('751e')), 'bc1sw50qgdz25j', 'encodeSegwit')
  same(lib.decodeSegwit('bc1sw50qgdz25j', 'bc').version, 16, 'decodeSegwit')
}
