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

/** Goes by name, since the codec that threw may come from the other build (ESM or CommonJS). */
export function isMalformed(error: unknown): error is MalformedEncodingException {
  return (error as Error | undefined)?.name === 'MalformedEncodingException'
}

export function malformed(
  codecName: string,
  code: MalformedCode,
  position: number,
  cause: string,
  hint?: string | false,
): MalformedEncodingException {
  const message = `${codecName}: ${cause} at position ${position}${hint ? ` (${hint})` : ''}`
  return new MalformedEncodingException(code, message, position)
}

export function showCharacter(code: number): string {
  return code > 32 && code < 127
    ? `'${String.fromCharCode(code)}'`
    : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`
}
