// The checks of canonical-size.ts. Doing them in JavaScript would add a quarter to the time for a short message.
import { DIGIT_VALUES, GROUP_CHARS, INPUT, PADDING, REQUIRES_PADDING, setting, VALUES } from './memory'
import { endOfUsedDigits, readDigits, SKIP } from './text'

const LINE_FEED: i32 = 0x0a
const CARRIAGE_RETURN: i32 = 0x0d
const HYPHEN: i32 = 0x2d
const LOWERCASE_B: i32 = 0x62

function codeAt(offset: i32): i32 {
  return load<u8>(offset, INPUT)
}

function isSkippedLineBreak(code: i32): bool {
  return (code === LINE_FEED || code === CARRIAGE_RETURN) && load<i8>(code, VALUES) === SKIP
}

/** The text must contain a digit. */
function mayStartWithFileHeader(): bool {
  let offset = 0
  while (true) {
    const code = codeAt(offset++)
    if (code === HYPHEN || code === LOWERCASE_B) return true
    if (load<i8>(code, VALUES) >= 0) return false
  }
}

/** Turns all of INPUT into DIGIT_VALUES and returns the count, or -1 unless the text is valid and its end is canonical. */
export function readCanonicalDigits(bits: i32, length: i32): i32 {
  let paddingEnd = length
  while (paddingEnd > 0 && isSkippedLineBreak(codeAt(paddingEnd - 1))) paddingEnd--
  let end = paddingEnd
  while (end > 0 && setting(PADDING) && codeAt(end - 1) === setting(PADDING)) end--

  const count = readDigits(end)
  if (count === 0 || (count < end && (endOfUsedDigits(0) !== end || mayStartWithFileHeader()))) return -1
  const padCount = paddingEnd - end
  const missing = -count & (setting(GROUP_CHARS) - 1)
  if (padCount !== missing && (padCount > 0 || setting(REQUIRES_PADDING))) return -1
  const trailingBits = (count * bits) & 7
  const lastDigit = <i32>load<u8>(count - 1, DIGIT_VALUES)
  return trailingBits >= bits || lastDigit & ((1 << trailingBits) - 1) ? -1 : count
}
