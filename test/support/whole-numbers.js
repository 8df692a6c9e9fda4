// Portable: the whole-number formats and bech32, for the suite that runs in every engine.
import { hex, outcome, seededBytes, unhex } from './common.js'
import { same } from './same.js'

/** Long division by hand, one digit at a time. It shares nothing with src/, and needs no BigInt. */
export function referenceNumber(data, { config: { alphabet, byteLength } }) {
  const radix = alphabet.length
  const number = Array.from(data)
  let text = ''
  while (number.some(Boolean)) {
    let rest = 0
    for (let i = 0; i < number.length; i++) {
      const part = rest * 256 + number[i]
      number[i] = Math.floor(part / radix)
      rest = part % radix
    }
    text = alphabet[rest] + text
  }
  if (byteLength !== null) return text.padStart(Math.ceil((8 * byteLength) / Math.log2(radix)), alphabet[0])
  const zeros = data.findIndex(Boolean)
  return alphabet[0].repeat(zeros < 0 ? data.length : zeros) + text
}

/** Two spellings of one number leave the same remainder, which is quick to find at any length. */
export function remainderOf(digits, radix) {
  let remainder = 0
  for (let i = 0; i < digits.length; i++) remainder = (remainder * radix + digits[i]) % 1_000_000_007
  return remainder
}

/** Checks a long number both ways. */
export function checkLongNumber({ Base58 }, length) {
  const codec = Base58.Default.with({ maxBytes: length })
  const data = seededBytes(length)
  const text = codec.encode(data)
  const digits = Array.from(text, (char) => codec.config.alphabet.indexOf(char))
  same(remainderOf(digits, 58), remainderOf(data, 256), `Base58 of ${length} bytes`)
  same(hex(codec.decode(text)), hex(data), `Base58 of ${length} bytes, decoded`)
}

/** The first of these sizes, in bytes, that this engine's BigInt cannot hold, if there is one. */
function bigIntCap() {
  return [8 << 10, 128 << 10].find((size) => {
    try {
      return !BigInt(`0x${'ff'.repeat(size + 64)}`)
    } catch {
      return true
    }
  })
}

let checkedCap

/** Checks a number that is too large for this engine's BigInt, and returns that limit, or 'none' if it is out of reach. */
export function checkPastBigIntCap(lib) {
  if (checkedCap) return checkedCap
  const cap = bigIntCap()
  if (cap) checkLongNumber(lib, cap + 64)
  checkedCap = cap ?? 'none'
  return checkedCap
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
