// Between bytes and the digits of Base8, Base10 and Base85.
import { DIGITS, INPUT, OUTPUT } from './memory'

/** The digit that stands for a group of zeros. */
const ZERO_GROUP: u32 = 85

/** How many digits the last join used. */
export let joined: i32 = 0

export function splitBytes(radix: u32, length: i32): i32 {
  // Multiplying by this divides exactly, for any byte.
  const inverse = 65536 / radix + 1
  for (let at = 0; at < length; at++) {
    const byte = <u32>load<u8>(at, INPUT)
    const two = (byte * inverse) >> 16
    const one = (two * inverse) >> 16
    store<u32>(at * 3, one | ((two - one * radix) << 8) | ((byte - two * radix) << 16), DIGITS)
  }
  return length * 3
}

export function joinBytes(radix: u32, count: i32, room: i32): i32 {
  const most = min(count / 3, room)
  let length = 0
  for (; length < most; length++) {
    const at = length * 3
    const byte = (<u32>load<u8>(at, DIGITS) * radix + load<u8>(at, DIGITS + 1)) * radix + load<u8>(at, DIGITS + 2)
    if (byte > 255) break
    store<u8>(length, byte, OUTPUT)
  }
  joined = length * 3
  return length
}

export function splitWords(length: i32, hasZeroDigit: bool): i32 {
  let count = 0
  for (let at = 0; at < length; at += 4) {
    const word = bswap<u32>(load<u32>(at, INPUT))
    if (word === 0 && hasZeroDigit) {
      store<u8>(count++, ZERO_GROUP, DIGITS)
      continue
    }
    const three = word / 7225
    const lastTwo = word - three * 7225
    const first = three / 7225
    const nextTwo = three - first * 7225
    // For any two digits, multiplying by this and shifting divides by 85 exactly.
    const second = (nextTwo * 12337) >> 20
    const fourth = (lastTwo * 12337) >> 20
    store<u32>(count, first | (second << 8) | ((nextTwo - second * 85) << 16) | (fourth << 24), DIGITS)
    store<u8>(count, lastTwo - fourth * 85, DIGITS + 4)
    count += 5
  }
  return count
}

export function joinWords(count: i32, room: i32, needsZeroDigit: bool): i32 {
  let at = 0
  let length = 0
  for (; at < count && length + 4 <= room; length += 4) {
    const first = <u32>load<u8>(at, DIGITS)
    if (first === ZERO_GROUP) {
      store<u32>(length, 0, OUTPUT)
      at++
      continue
    }
    const rest = load<u32>(at, DIGITS + 1)
    // Adding 43 carries into the top bit of a byte only for the zero digit, which has no place inside a group.
    if (at + 5 > count || (rest + 0x2b2b2b2b) & 0x80808080) break
    const twos = (rest & 0xff00ff) * 85 + ((rest >> 8) & 0xff00ff)
    const word = <u64>first * 52200625 + <u64>((twos & 0xffff) * 7225 + (twos >> 16))
    if (word > 0xffffffff || (word === 0 && needsZeroDigit)) break
    store<u32>(length, bswap<u32>(<u32>word), OUTPUT)
    at += 5
  }
  joined = at
  return length
}
