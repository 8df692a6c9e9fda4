import { formatCharacter } from './basics/characters.js'

/** Why a text is invalid, or why a format cannot encode some data. */
export type MalformedCode =
  'INVALID_CHARACTER' | 'INVALID_PADDING' | 'INVALID_LENGTH' | 'TRAILING_BITS' | 'INVALID_VALUE' | 'INVALID_CHECK'

/** Every `code` that an {@link EncodingException} can carry. */
export type EncodingErrorCode = MalformedCode | 'SIZE' | 'CLOSED'

/** The base class of the library's errors. Check `code`, which is stable. The wording of the message may change. */
export class EncodingException extends Error {
  override name = 'EncodingException'
  declare readonly code: EncodingErrorCode

  constructor(code: EncodingErrorCode, message: string) {
    super(message)
    this.code = code
  }
}

/** The input breaks the rules of the format. */
export class MalformedEncodingException extends EncodingException {
  override name = 'MalformedEncodingException'
  declare readonly code: MalformedCode
  /** The index of the problem in the whole input, counted across all input chunks and including skipped characters. */
  declare readonly position: number
  /** The advice that the message ends with, if there is any. */
  declare readonly hint?: string
  /** @internal */
  declare readonly details: ErrorDetails

  constructor(code: MalformedCode, message: string, position: number) {
    super(code, message)
    this.position = position
  }
}

/** The result is too large for its target, or exceeds the engine's maximum string or array length. */
export class EncodingSizeException extends EncodingException {
  override name = 'EncodingSizeException'
  declare readonly code: 'SIZE'

  constructor(message: string) {
    super('SIZE', message)
  }
}

/** The parts of an error message, which the command line uses to format its own. */
export interface ErrorDetails {
  /** The name of the codec or format. */
  subject: string
  code: MalformedCode
  position: number
  reason: string
  /** The code point to show after the reason. The message shows no other character of the input. */
  character?: number
  hint?: string
}

export function formatMessage({ subject, reason, character, hint }: ErrorDetails, place: string): string {
  const shown = character === undefined ? '' : ` ${formatCharacter(character)}`
  return `${subject}: ${reason}${shown} (${place})${hint ? `. Hint: ${hint}` : ''}`
}

export function malformedError(details: ErrorDetails): MalformedEncodingException {
  const error = new MalformedEncodingException(
    details.code,
    formatMessage(details, `position ${details.position}`),
    details.position,
  )
  if (details.hint) Object.assign(error, { hint: details.hint })
  return Object.defineProperty(error, 'details', { value: details })
}

/** Checks the name and not the class, since the error may come from the other build (ESM or CommonJS). */
export function isMalformed(error: unknown): error is MalformedEncodingException {
  return Object(error).name === 'MalformedEncodingException'
}

export function tooLargeError(size: number): EncodingSizeException {
  return new EncodingSizeException(
    `The result is too large for one string or array (length ${size}). Hint: use a stream`,
  )
}
