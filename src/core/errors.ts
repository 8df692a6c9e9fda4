import { formatCharacter } from './basics/characters.js'

/** What is wrong with a text, or with data that a format cannot hold. */
export type MalformedCode =
  'INVALID_CHARACTER' | 'INVALID_PADDING' | 'INVALID_LENGTH' | 'TRAILING_BITS' | 'INVALID_VALUE' | 'INVALID_CHECK'

/** Every `code` that an {@link EncodingException} can carry. */
export type EncodingErrorCode = MalformedCode | 'SIZE' | 'CLOSED'

/** The base of the library's errors. Match on `code`: it is stable, and the message is not. */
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
  /** The index in the caller's whole input, skipped characters counted, across all chunks. */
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

/** The result cannot fit its target, or the engine's longest string or array. */
export class EncodingSizeException extends EncodingException {
  override name = 'EncodingSizeException'
  declare readonly code: 'SIZE'

  constructor(message: string) {
    super('SIZE', message)
  }
}

/** The parts of a message about bad input, kept apart so that the bin can lay them out in its own way. */
export interface ErrorDetails {
  /** The name of the codec, or of the kind of text. */
  subject: string
  code: MalformedCode
  position: number
  reason: string
  /** The one character of the input that the message shows, behind the cause. */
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

/** Goes by name, since the codec that threw may come from the other build (ESM or CommonJS). */
export function isMalformed(error: unknown): error is MalformedEncodingException {
  return Object(error).name === 'MalformedEncodingException'
}

export function tooLargeError(size: number): EncodingSizeException {
  return new EncodingSizeException(`A size of ${size} is too large: use a stream`)
}
