import { formatCharacter } from '../core/basics/characters.js'
import { Descriptor } from '../node/descriptor.js'

export const STANDARD_INPUT = 0
export const STANDARD_OUTPUT = 1
export const STANDARD_ERROR = 2

/** What a terminal obeys and does not show: controls, and the marks that turn text around or break a line. */
const UNSHOWN = /[^ -~\xa0-\uffff]|[\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g

export async function print(fd: number, text: string): Promise<void> {
  const file = await Descriptor.of(fd)
  await file.writer()(new TextEncoder().encode(text))
}

/** Every error and warning goes through here, since file names and arguments can hold anything. */
export async function report(message: string, secondLine?: string): Promise<void> {
  const shown = message.replace(UNSHOWN, (char) => `<${formatCharacter(char.charCodeAt(0))}>`)
  try {
    await print(STANDARD_ERROR, `basefeed: ${shown}\n${secondLine ? `${secondLine}\n` : ''}`)
  } catch {
    // There is nowhere left to say so.
  }
}
