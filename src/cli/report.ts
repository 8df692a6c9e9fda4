import { formatCharacter } from '../core/basics/characters.js'
import { Descriptor } from '../node/descriptor.js'

export const STANDARD_INPUT = 0
export const STANDARD_OUTPUT = 1
export const STANDARD_ERROR = 2

/** Characters that a terminal acts on instead of displaying: controls, bidirectional marks and line separators. */
const UNPRINTABLE = /[^ -~\xa0-\uffff]|[\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g

export async function print(fd: number, text: string): Promise<void> {
  const file = await Descriptor.of(fd)
  await file.writer()(new TextEncoder().encode(text))
}

/** Prints an error or a warning. It escapes unprintable characters, which file names and arguments may contain. */
export async function report(message: string, secondLine?: string): Promise<void> {
  const escaped = message.replace(UNPRINTABLE, (char) => `<${formatCharacter(char.charCodeAt(0))}>`)
  try {
    await print(STANDARD_ERROR, `basefeed: ${escaped}\n${secondLine ? `${secondLine}\n` : ''}`)
  } catch {
    // If standard error cannot be written, ignore the failure, since there is nowhere to report it.
  }
}
