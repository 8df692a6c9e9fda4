// No BigInt literal and no `**` here: older Hermes cannot parse the one, and Babel may turn the other into Math.pow.
import { readBigEndian, writeBigEndian } from './big-endian.js'
import { BYTE_VALUES, type Digits, type Radix, readLimb, writeLimb } from './radix.js'

/** The smallest part is a short limb and a long one, which still fit a double. */
function leafDigits({ short, long }: Radix): number {
  return short.digits + long.digits
}

/** The radix to the power of one leaf's digits, of two leaves', of four, and so on, while that is below `count`. */
function powersOf(radix: Radix, count: number): bigint[] {
  const powers = [BigInt(radix.short.size * radix.long.size)]
  for (let digits = 2 * leafDigits(radix); digits < count; digits *= 2) {
    const last = powers[powers.length - 1]
    powers.push(last * last)
  }
  return powers
}

function readDigits({ radix, values, start, end }: Digits): bigint {
  const powers = powersOf(radix, end - start)
  const read = (from: number, to: number, level: number): bigint => {
    if (level < 0) return BigInt(readLimb(values, from, to, radix.base))
    const middle = to - (leafDigits(radix) << level)
    if (middle <= from) return read(from, to, level - 1)
    return read(from, middle, level - 1) * powers[level] + read(middle, to, level - 1)
  }
  return read(start, end, powers.length - 1)
}

function writeDigits(number: bigint, { radix, values, start, end }: Digits): void {
  const powers = powersOf(radix, end - start)
  const write = (part: bigint, from: number, to: number, level: number): void => {
    if (level < 0) {
      const leaf = Number(part)
      const high = Math.floor(leaf / radix.long.size)
      const middle = Math.max(from, to - radix.long.digits)
      writeLimb(values, from, middle, radix.base, high)
      writeLimb(values, middle, to, radix.base, leaf - high * radix.long.size)
      return
    }
    const middle = to - (leafDigits(radix) << level)
    if (middle > from) {
      const high = part / powers[level]
      write(high, from, middle, level - 1)
      write(part - high * powers[level], middle, to, level - 1)
    } else write(part, from, to, level - 1)
  }
  write(number, start, end, powers.length - 1)
}

function bytesOf({ values, start, end }: Digits): Uint8Array {
  return values.subarray(start, end)
}

/**
 * Changes radix by splitting the number in halves, which is subquadratic where the engine's multiplication is. Returns
 * false if the engine has no BigInt, or none that large.
 */
export function convertByHalves(from: Digits, to: Digits): boolean {
  try {
    const number = from.radix.base === BYTE_VALUES ? readBigEndian(bytesOf(from)) : readDigits(from)
    if (to.radix.base === BYTE_VALUES) writeBigEndian(number.toString(16), bytesOf(to))
    else writeDigits(number, to)
    return true
  } catch {
    return false
  }
}
