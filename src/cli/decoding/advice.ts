// The hints of the bin, which name flags where those of the library name functions.
import { Buffer } from 'node:buffer'
import { HYPHEN, MAX_ASCII } from '../../core/basics/characters.js'
import type { UnitArray } from '../../core/basics/input.js'
import type { ErrorDetails } from '../../core/errors.js'
import { HINTS, hintFor } from '../../core/pump/hints.js'
import { PREFIXED_LINES } from '../../formats/armor/diagnosis.js'
import { unescapeLineBreaks } from '../../formats/armor/escapes.js'
import { isInPrefixedLine } from '../../formats/armor/line-prefix.js'
import { hasOption } from '../codec.js'
import type { Decoders } from './decoders.js'
import { stringOfUnits } from './text-window.js'

/** How much text on each side of a fault decides its hint. */
export const CONTEXT = 256

/** The text around a fault. Unlike the chunk that a pump sees, it does not depend on how the input was read. */
export interface Context {
  text: UnitArray
  /** Where the fault is in it. */
  index: number
  isInBlock: boolean
  /** What stands in front of the BEGIN boundary of its block. */
  lead: string | undefined
  /** Whether the line breaks of its block are escaped. */
  isEscaped: boolean | undefined
}

const LONGEST_UTF8_SEQUENCE = 4
const URL_SAFE_LINE = /^[\w-]+=*$/
const STANDARD_LINE = /^[A-Za-z\d+/]+=*$/

/** The character whose first byte this is, if the bytes are UTF-8. */
function wholeCharacter(unit: number, { text, index }: Context): number {
  if (unit <= MAX_ASCII || text instanceof Uint16Array) return unit
  const [char] = Buffer.from(text.subarray(index, index + LONGEST_UTF8_SEQUENCE)).toString()
  return char === '\ufffd' ? unit : (char.codePointAt(0) ?? unit)
}

function lineOf({ text, index }: Context): string {
  const before = stringOfUnits(text.subarray(0, index)).split(/[\r\n]/)
  const [after] = stringOfUnits(text.subarray(index)).split(/[\r\n]/)
  return (before[before.length - 1] + after).trim()
}

function otherAlphabet(decoders: Decoders, context: Context): string | undefined {
  if (decoders.codec.config.format.id !== 'Base64' || decoders.hasOwnAlphabet) return undefined
  const reads = (chars: string): boolean => [...chars].every((char) => decoders.isDigit(char.charCodeAt(0)))
  const char = String.fromCharCode(context.text[context.index])
  const line = lineOf(context)
  if ('-_'.includes(char) && reads('+/') && URL_SAFE_LINE.test(line)) return 'for URL-safe text, use --base64url'
  if ('+/'.includes(char) && reads('-_') && STANDARD_LINE.test(line)) return 'for standard text, use --base64'
  return undefined
}

function inOwnWords(hint: string | undefined, decoders: Decoders): string | undefined {
  const { codec, isStrict, dialect } = decoders
  const withCure = (finding: string): string | undefined => {
    if (!dialect.isBase64) {
      return `${finding}: ${codec.config.format.id === 'Base64' ? 'leave out --alphabet' : 'use --base64'}`
    }
    return isStrict ? `${finding}: leave out --strict` : undefined
  }
  switch (hint) {
    case HINTS.pem:
      return isStrict ? 'this is PEM: leave out --strict' : 'a BEGIN or END line near it is damaged or out of place'
    case HINTS.uuencode:
      return withCure('this is from uuencode -m')
    case HINTS.dataUrl:
      return withCure('this is a data URL')
    case HINTS.hexPrefix:
      return hasOption(codec, 'prefix')
        ? 'to pass over the 0x, use --prefix 0x'
        : 'for hexadecimal, use --base16 --prefix 0x'
    default:
      return hint
  }
}

function usualHint(position: number, { text, index, isInBlock }: Context, { codec }: Decoders): string | undefined {
  const unit = text[index]
  // The boundaries of its own block say nothing about a bad character.
  const reach = isInBlock && unit !== HYPHEN ? 1 : CONTEXT
  const start = Math.max(0, index - reach)
  const source = text.subarray(start, index + 1 + reach)
  return hintFor({ unit, position, source, offset: index + 1 - start, isLast: true }, codec.config)
}

/** The fault with the character and the hint that the bin shows. */
export function advised(fault: ErrorDetails, context: Context, decoders: Decoders): ErrorDetails {
  const { character, position } = fault
  const { text, index, lead, isEscaped } = context
  const lines = isEscaped ? unescapeLineBreaks(stringOfUnits(text)) : stringOfUnits(text)
  if (lead && isInPrefixedLine(lead, lines, index)) {
    return { ...fault, character: character && wholeCharacter(character, context), hint: PREFIXED_LINES.hint }
  }
  if (character === undefined) return { ...fault, hint: inOwnWords(fault.hint, decoders) }
  const isFormatsOwn = fault.hint !== undefined && !Object.values(HINTS).includes(fault.hint)
  const ownHint = isFormatsOwn ? fault.hint : undefined
  // An escape stands for it, so the text says nothing about it.
  if (text[index] !== character) return { ...fault, hint: ownHint }
  const hint = ownHint ?? usualHint(position, context, decoders)
  return {
    ...fault,
    character: wholeCharacter(character, context),
    hint: inOwnWords(hint, decoders) ?? otherAlphabet(decoders, context),
  }
}
